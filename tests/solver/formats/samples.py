"""The same three made-up people, as different tools and organisers would write them down."""

CHOSEN = ["Ada,Robot,Bridge,Garden", "Ben,Bridge,Robot,", "Cy,Garden,Robot,Bridge"]
RANKED = ["Ada,1,2,3", "Ben,2,1,", "Cy,2,3,1"]
LONG = [
    *("Ada,Robot,1", "Ada,Bridge,2", "Ada,Garden,3", "Ben,Bridge,1", "Ben,Robot,2"),
    *("Cy,Garden,1", "Cy,Robot,2", "Cy,Bridge,3"),
]
STAMP = "2026/03/01 9:0{k}:00 AM GMT+1,"
MICROSOFT = "ID,Start time,Completion time,Email,Name,"
MICROSOFT_ROW = "{k},3/1/26 9:0{k}:00,3/1/26 9:1{k}:00,p{k}@example.org,"


def table(header, rows, before="", after=""):
    """`before` and `after` go round every row; `{k}` in them counts the rows."""
    body = [before.format(k=k) + row + after.format(k=k) for k, row in enumerate(rows, 1)]
    return "\n".join([header, *body] if header else body) + "\n"


def worded(*labels, blank=""):
    words = dict(zip("123", labels, strict=True)) | {"": blank}
    return [",".join(words.get(cell, cell) for cell in row.split(",")) for row in RANKED]


def grid(question):
    return ",".join(question.format(job) for job in ("Robot", "Bridge", "Garden"))


def joined(mark, end=""):
    return [
        f'{name},"{mark.join(filter(None, rest))}{end}"' for name, *rest in (r.split(",") for r in CHOSEN)
    ]


def reordered(rows, *order):
    return [",".join(row.split(",")[c] for c in order) for row in rows]


CHOICE_HEADERS = [
    "Name,1st choice,2nd choice,3rd choice",
    "student,preference1,preference2,preference3",
    "Student,Choice_1,Choice_2,Choice_3",
    "STUDENT NAME,FIRST CHOICE,SECOND CHOICE,THIRD CHOICE",
    "Name,Choice #1,Choice #2,Choice #3 (optional)",
    "Name,Rank 1,Rank 2,Rank 3",
    "Name,Project 1,Project 2,Project 3",
    "Name,Option A,Option B,Option C",
    "Name,Choice,Choice,Choice",
    "Name,Choices,,",
    "Name,First,Second,Third",
    "Name,1,2,3",
    "Full name (as on your course record),Choice 1,Choice 2,Choice 3",
    "Name,C1,C2,C3",
    "Name,Top choice,Second choice,Reserve",
    "Name,Choice one,Choice two,Choice three",
    "What is your name?,Which project is your first choice?,And your second?,What would you pick third?",
    "1. Your name,2. First choice of project,3. Second choice of project,4. Third choice of project",
    "Name,Projects 2026 [1st choice],Projects 2026 [2nd choice],Projects 2026 [3rd choice]",
    "Name,Choice 1 (of 3),Choice 2 (of 3),Choice 3 (of 3)",
    "Name,Pick your top 3 - Choice 1,Pick your top 3 - Choice 2,Pick your top 3 - Choice 3",
    "Naam,1e keuze,2e keuze,3e keuze",
    "Name,Erstwunsch,Zweitwunsch,Drittwunsch",
    "Name,1. Wahl,2. Wahl,3. Wahl",
    "Nom,Vœu n°1,Vœu n°2,Vœu n°3",
    "Nombre,Primera opción,Segunda opción,Tercera opción",
    "Nome,1ª opção,2ª opção,3ª opção",
    "Namn,Förstahandsval,Andrahandsval,Tredjehandsval",
    "Имя,Выбор 1,Выбор 2,Выбор 3",
    "姓名,第一志愿,第二志愿,第三志愿",
    "氏名,第１希望,第２希望,第３希望",
    "Jina,Chaguo 1,Chaguo 2,Chaguo 3",
    "",
]
QUALTRICS = (
    "StartDate,Status,Progress,ResponseId,RecipientLastName,Q1,Q9_1,Q9_2,Q9_3\n"
    "Start Date,Response Type,Progress,Response ID,Recipient Last Name,Your name,"
    f"{grid('Drag to order - {}')}"
)
IMPORT_IDS = "\n" + ",".join(f'"{{""ImportId"":""QID{k}""}}"' for k in range(9))
QUALTRICS_ROW = "2026-03-01 09:0{k}:00,IP Address,100,R_{k}x,,"

LIME = "{k},2026-03-01 09:0{k}:00,1,en,8812{k},"
BLACKBOARD = "Question ID {n},Question {n},Answer {n},Possible Points {n},Auto Score {n},Manual Score {n}"
ASKED = ("<p>Your first project?</p>", "And your second project?", "Your third project?")


def blackboard(shuffled=False):
    rows = []
    for k, (name, *answers) in enumerate(row.split(",") for row in CHOSEN):
        asked = [f"{text},{answer or '<Unanswered>'}" for text, answer in zip(ASKED, answers, strict=True)]
        asked = asked[k:] + asked[:k] if shuffled else asked
        rows.append(f"u{k},{name}," + ",".join(f"Question ID {n},{q},1,0," for n, q in enumerate(asked, 1)))
    return table("Username,Full Name," + ",".join(BLACKBOARD.format(n=n) for n in (1, 2, 3)), rows)


def moodle(text, allocation, *ratings):
    headings = grid(f"{{0}},{{0}}{text},{{0}}{allocation}")
    return table(
        f"ID,First name,{headings}",
        worded(*(f"{r},No" for r in ratings[:3]), blank=f"{ratings[3]},No"),
        "1{k},",
    )


#: A new export format needs one sample here.
EXPORTS = {
    "Blackboard": blackboard(),
    "Blackboard, questions shuffled": blackboard(shuffled=True),
    "Canvas": table(
        "id,submitted,attempt,name,"
        + ",".join(f"8{k}: What is your {nth} choice?" for k, nth in enumerate(("first", "second", "third")))
        + ",1.0,n correct,n incorrect,score",
        CHOSEN,
        "4940{k},2026-04-0{k} 03:28:49 UTC,1,",
        ",0.0,3,0,0.0",
    ),
    "LimeSurvey, in German": table(
        "Antwort ID,Datum Abgeschickt,Letzte Seite,Start-Sprache,Startwert,Wie heißt du?,"
        + ",".join(f"Sortiere die Kurse [Rang {k}]" for k in (1, 2, 3)),
        CHOSEN,
        "{k},2026-03-0{k} 09:00:00,1,de,26127{k},",
    ),
    "LimeSurvey, codes": table(
        "id,submitdate,lastpage,startlanguage,seed,name,Q1[1],Q1[2],Q1[3]", CHOSEN, LIME
    ),
    "LimeSurvey, texts": table(
        "Response ID,Date submitted,Last page,Start language,Seed,Your name,"
        + ",".join(f"What would you like? [Rank {k}]" for k in (1, 2, 3))
        + ",Total time,Group time: Wishes",
        CHOSEN,
        LIME,
        ",3{k}.5,2{k}.1",
    ),
    "Microsoft Forms, a quiz": table(
        MICROSOFT
        + "Choice 1,Choice 2,Choice 3,Total points,Points - Choice 1,Points - Choice 2,"
        + "Points - Safety,Feedback - Safety",
        CHOSEN,
        MICROSOFT_ROW,
        ",6,1,2,3,",
    ),
    "Moodle, ranks": moodle(" - Text", " - Allocation", "3,1. Choice", "2,2. Choice", "1,3. Choice", ","),
    "Moodle, in French": moodle("- Texte", "- Attribution", "4,4 - Super", "2,2", "1,1", "0,0 - Exclure"),
    "Qualtrics, with display order": table(
        "ResponseId,Progress,Q1,Q9_1,Q9_2,Q9_3,Q9_DO_1,Q9_DO_2,Q9_DO_3\n"
        f"Response ID,Progress,Your name,{grid('Rank these - {}')},{grid('Rank these - Display Order - {}')}",
        worded("1", "2", "3", blank="-99"),
        "R_{k}x,100,",
        ",3,1,2",
    ),
    "Qualtrics, pick, group and rank": table(
        "ResponseId,Progress,Q1,Q2_0_GROUP,Q2_0_1_RANK,Q2_0_2_RANK,Q2_0_3_RANK\n"
        f"Response ID,Progress,Your name,Drag - Groups - Mine,{grid('Drag - Ranks - Mine - {} - Rank')}",
        [row.replace(",", ',"Robot,Bridge",', 1) for row in RANKED],
        "R_{k}x,100,",
    ),
    "SurveyMonkey": table(
        "Respondent ID,Collector ID,Name,Rank the rooms,Unnamed: 4,Unnamed: 5\n"
        "?,?,Response,Robot,Bridge,Garden",
        RANKED,
        "1100{k},77,",
    ),
}

TABLES = {
    **EXPORTS,
    **{f"choices: {header}": table(header, CHOSEN) for header in CHOICE_HEADERS},
    "choices out of order": table("Choice 3,Name,Choice 1,Choice 2", reordered(CHOSEN, 3, 0, 1, 2)),
    "choices in Google Forms": table(
        "Timestamp,Name,1st choice,2nd choice,3rd choice,Comments", CHOSEN, STAMP, ",Thanks"
    ),
    "choices in Microsoft Forms": table(
        MICROSOFT + "Preference 1,Preference 2,Preference 3", CHOSEN, MICROSOFT_ROW
    ),
    "choices, anonymous form": table(
        MICROSOFT + "Your name,Choice 1,Choice 2,Choice 3", CHOSEN, "{k},3/1/26 9:00,3/1/26 9:10,anonymous,,"
    ),
    "choices with reasons": table(
        "Name,First choice,Why is this your first choice?,Second choice,Third choice",
        ["Ada,Robot,Fun,Bridge,Garden", "Ben,Bridge,Near home,Robot,", "Cy,Garden,,Robot,Bridge"],
    ),
    "choices beside lunch": table(
        "Name,Project choice 1,Project choice 2,Project choice 3,Lunch choice 1,Lunch choice 2",
        CHOSEN,
        after=",Soup,Pie",
    ),
    "choices beside partners": table(
        "Name,1st choice,2nd choice,3rd choice,Partner 1,Partner 2", CHOSEN, after=",Di,Ed"
    ),
    "choices beside skills": table(
        "Name,1st choice,2nd choice,3rd choice,Skill [Python],Skill [Maths]", CHOSEN, after=",{k},4"
    ),
    "choices beside a veto": table(
        "Name,Choice 1,Choice 2,Choice 3,Project to avoid 1,Project to avoid 2", CHOSEN, after=",Kiln,Pond"
    ),
    "choices beside a result": table(
        "Name,Choice 1,Choice 2,Choice 3,Allocated project", CHOSEN, after=",Robot"
    ),
    "choices with placeholders": table(
        "Name,Choice 1,Choice 2,Choice 3,Choice 4", CHOSEN, after=",No preference"
    ),
    "choices in branches": (
        "Name,Day,Choice 1 (Monday),Choice 2 (Monday),Choice 3 (Monday),Choice 1 (Friday),Choice 2 (Friday)\n"
        "Ada,Mon,Robot,Bridge,Garden,,\nBen,Fri,,,,Bridge,Robot\nCy,Mon,Garden,Robot,Bridge,,\n"
    ),
    "grid of ranks": table("Student,Robot,Bridge,Garden", RANKED),
    "grid with an empty corner": table(",Robot,Bridge,Garden", RANKED),
    "grid with other numbers": table(
        "Student number,Name,Robot,Bridge,Garden,Year", RANKED, "2026{k},", ",2"
    ),
    "grid with zeros": table("Name,Robot,Bridge,Garden", worded("1", "2", "3", blank="0")),
    "grid in Google Forms": table("Timestamp,Name," + grid("Rank the projects [{}]"), RANKED, STAMP),
    "grid of ordinals": table(
        "Name," + grid("Projects [{}]"), worded("First Choice", "Second Choice", "Third Choice")
    ),
    "grid of short ordinals": table(
        "Name,Robot,Bridge,Garden", worded("1st", "2nd", "3rd", blank="Not interested")
    ),
    "grid in Dutch": table("Naam," + grid("Wat wil je? [{}]"), worded("1e keuze", "2e keuze", "3e keuze")),
    "grid of labelled ranks": table(
        "Name," + grid("Projects [{}]"), worded("1 (most preferred)", "2", "3 (least preferred)")
    ),
    "grid of interest": table(
        "Name," + grid("How interested are you? [{}]"),
        worded("Very interested", "Interested", "Slightly interested", blank="Not interested"),
    ),
    "grid of bare words": table(
        "Name,Robot,Bridge,Garden", worded("High", "Medium", "Low", blank="conflict")
    ),
    "grid of scores": table("Name," + grid("Rate each project [{}]"), worded("9", "5", "2")),
    "grid with a stated scale": table("Name," + grid("Projects (5 = best) [{}]"), worded("5", "4", "2")),
    "grid ranked from the top": table(
        "Name," + grid("Rank (1 = least preferred) [{}]"), worded("3", "2", "1")
    ),
    "grid of fractions": table("Score,Robot,Bridge,Garden", worded('"1,0"', '"0,75"', '"0,5"', blank="0")),
    "grid with prefixes": table("name," + grid("rank_{}"), RANKED),
    "grid with suffixes": table("Name," + grid("{} (rank)"), RANKED),
    "grid beside a survey": table(
        "Name," + grid("Rank the projects [{}]") + ",Skill [Python],Skill [Maths]", RANKED, after=",5,4"
    ),
    "grid in Qualtrics": table(QUALTRICS + IMPORT_IDS, RANKED, QUALTRICS_ROW),
    "grid in old Qualtrics": table(QUALTRICS, RANKED, QUALTRICS_ROW),
    "grid in SurveyMonkey": table(
        "Respondent ID,Name,Rank the projects,,\n,Open-Ended Response,Robot,Bridge,Garden", RANKED, "1100{k},"
    ),
    "grid of favourites": table("Name," + grid("Rank your 3 favourite projects [{}]"), RANKED),
    "grid with dashes": table(
        "Name,Your ranking – Robot,Your ranking - Bridge,Your ranking - Garden", RANKED
    ),
    "grid on its side": "Project,Ada,Ben,Cy\nRobot,1,2,2\nBridge,2,1,3\nGarden,3,,1\n",
    "long": table("Student,Project,Rank", LONG),
    "long by place": table(
        "project,preference,student",
        sorted(reordered(LONG, 1, 2, 0), key=lambda r: r[0] + r[-1], reverse=True),
    ),
    "long with scores": table("Name,Topic,Score", [row[:-1] + str(10 - int(row[-1])) for row in LONG]),
    "long with words": table(
        "Name,Option,Choice", [row[:-1] + ("First", "Second", "Third")[int(row[-1]) - 1] for row in LONG]
    ),
    "long without ranks": table("Student,Project", reordered(LONG, 0, 1)),
    "long without headings": table("", LONG),
    "long, rank first, without headings": table("", reordered(LONG, 0, 2, 1)),
    "long in other words": table("Opiskelija,Aihe,Sija", LONG),
    "long with merged cells": table(
        "Name,Choice,Priority", [row if row[-1] == "1" else row[row.index(",") :] for row in LONG]
    ),
    "long with stamps": table("Timestamp,Student,Project,Rank,Programme", LONG, STAMP, ",Physics"),
    "cell in Microsoft Forms": table(
        MICROSOFT + "Rank the projects,Languages", joined(";", ";"), MICROSOFT_ROW, ",Python;C;"
    ),
    "cell under a plain question": table("Name,What would you like to do?", joined(";", ";")),
    "cell with commas": table("Name,Preferences", joined(", ")),
    "cell with arrows": table("Name,Ranking", joined(" > ")),
    "cell with spaces": table("Name,Ranking", joined(" ")),
    "cell with line breaks": table("Name,Top 3 choices", joined("\n")),
    "cell with positions": 'Name,Ranking\nAda,"1. Robot, 2. Bridge, 3. Garden"\nBen,"1) Bridge, 2) Robot"\n'
    'Cy,"1. Garden, 2. Robot, 3. Bridge"\n',
    "cell without headings": table("", [row.replace('"', "") for row in joined(";")]),
    "cell that spills over": table("Name,Ranking", CHOSEN),
}
