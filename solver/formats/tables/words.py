"""What headings and answers mean, in the languages that forms commonly use.

Patterns match `plain` text: lower case, without accents, words apart.
"""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=8192)
def plain(text: str) -> str:
    """The `text` as the patterns see it: `StudentID_2é` becomes `student id 2 e`."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:400]).casefold()
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not "\u0300" <= c <= "\u036f")
    text = unicodedata.normalize("NFC", text).replace("œ", "oe").replace("ø", "o").replace("ł", "l")
    return " ".join(re.findall(r"[^\W\d_]+|\d+|#", text))


def _any(words: str, inside: str = "") -> re.Pattern[str]:
    """Matches any of `words` whole, or any of `inside` anywhere. An underscore is an optional space."""
    whole = "|".join(words.split()).replace("_", " ?")
    return re.compile(rf"(?<!\w)(?:{whole})(?!\w)" + "".join(f"|{word}" for word in inside.split()))


CHOICE = _any(
    "choices? choose chosen prefs? prefer(red)? picks? priority priorities prio wish(es)? rank(s|ed|ing)? "
    "favou?rites? choix voeux? opcion(es)? opcao opcoes eleccion escolha scelta scelte val valg valinta "
    "toive wybor volba tercih pilihan rang",
    r"preferen voorkeur keuze wahl\b wunsch praferenz priorit priorid (?:hands|forste|andre|tredje)val "
    "志愿 志願 希望 选择 지망 순위 выбор приоритет предпочтен",
)
RANK = _any(
    "ranks? ranked rankings? order ordering position priority priorities prio rang rangorde volgorde "
    "reihenfolge rangfolge platz classement classez ordre orden ordem ordine ordena sort arrange seq "
    "sequence$",
    "rangschik priorit priorid 排名 排序 順位 순위 ранг приоритет",
)
SCORE = _any(
    "scores? rate ratings? points stars weights? utility interest bids? grades? marks? gpa punten cijfer "
    "punkte bewertung note notes puntos puntuacion punteggio nota",
    "评分 分数 点数 점수 балл оценк",
)
# Said of ranks as well: `Mark your top three`, `in order of interest`.
LOOSE_SCORE = _any("interest grades? marks? notes? nota cijfer bewertung how_(much|interested|keen)")
JOB = _any(
    "jobs? places? topics? courses? options? modules? positions? posts? hospitals? schools? cent(er|re)s? "
    "labs? rooms? papers? submissions? alternatives? items? sites? placements? electives? workshops? "
    "seminars? compan(y|ies) tasks? roles? slots? activit(y|ies) thesis subjects? clubs? shifts? programs? "
    "programmes? houses? stations? vak(ken)? onderwerp(en)? stage plaats activiteit(en)? thema themen kurse? "
    "rotations? "
    "fach angebote? aktivitat(en)? sujets? cours poste ateliers? cursos? temas? taller(es)? cors[oi]",
    "^proj\\b proje[ck]t projet proyecto progett experiment 项目 課題 课题 프로젝트 проект тема",
)
PERSON = _any(
    "person people agents? applicants? candidates? participants? pupils? residents? respondents? reviewers? "
    "bidders? voters? employees? members? users? learners? doctors? workers? interns? child who leerling "
    "deelnemer schuler(in)? teilnehmer(in)? eleve candidat alumn[oa] alun[oa] elev "
    "campers? attendees? trainees? kindes enfant",
    "student etudiant estudiant estudante studierend 学生 학생 студент ученик",
)
GROUP = _any(
    "groups? supervisors? supervision lecturers? advis[eo]rs? tutors? teachers? professors? mentors? staff "
    "consultants? preceptors? "
    "docent begeleider betreuer(in)? dozent(in)? encadrant enseignant directeur profesor relatore groep "
    "gruppe groupe grupo",
    "导师 教員 교수 руководител",
)
CAPACITY = _any(
    "cap seats? places spots slots spaces quota max maxi maximum limit upper size vacancies openings "
    "positions available load plaatsen plekken aantal platze anzahl plazas cupos? vagas posti platser "
    "count number_of effectifs? head_count intake posts beds",
    "capaci kapa[zcs]it 容量 名额 人数 定員 정원 мест вместимость",
)
LOWER = _any("min minimum minimaal lower least mindest\\w* minimo minimal\\w* mini", "最少")
# What a bound may be on, other than people.
MEASURE = _any(
    "ages? grades? gpa marks? scores? price cost fee budget hours? minutes? duration length credits? ects "
    "pages? words? days weeks months distance temperature alter klasse stufe jahrgang preis kosten dauer "
    "leeftijd prijs prix duree edad precio"
)
TARGET = _any("target ideal optimal optimum preferred desired average")
UNLIMITED = _any(
    "^unlimited$ ^no_(limit|max|maximum|cap)$ ^any$ ^inf(inite|inity)?$ ^unbegrenzt$ ^onbeperkt$ "
    "^illimitee?$ ^ilimitad[oa]$ ^sin_limite$"
)
MOST = _any("max maxi maximum maximal\\w* limit upper cap quota seats?", "capaci kapa[zcs]it")

FIRST_NAME = _any(
    "first_names? given_names? forenames? voornaam roepnaam vorname prenom nombre nome fornamn fornavn imie "
    "etunimi jmeno имя 名"
)
MIDDLE_NAME = _any("middle_names? tussenvoegsels? отчество")
LAST_NAME = _any(
    "last_(name|initial) surname family_name second_name achternaam nachname familienname nom_de_famille "
    "apellidos? cognome sobrenome efternamn etternavn efternavn nazwisko sukunimi prijmeni фамилия 姓"
)
NAME = _any("names? full_name naam nom namn navn nimi nama фио", "姓名 氏名 名前 이름 성명")
NAMING = _any("name title code id naam titel nom titre nombre")
EMAIL = _any("e_mail\\w* mail courriel correo user_name login net_id upn", "邮箱 メール 이메일 почт")
NUMBER = _any("id ids no nr num number nummer numero code # identifier matric\\w* matrikel\\w* uid")
PERSON_NUMBER = _any(
    "matric\\w* matrikel\\w* (student|leerling|studenten)(id|nummer|nr|number|no) roll_(no|number) dni nia "
    "expediente legajo",
    "学号 学籍番号 학번",
)
TIME = _any(
    "time_stamp (start|completion|end|submit|submission|modified|recorded|created)_(time|date|at) submitted "
    "date_(submitted|created|modified) tijdstempel begintijd tijd_van_voltooien zeitstempel startzeit "
    "fertigstellungszeit horodateur heure_de_(debut|fin) marca_temporal hora_de_\\w+ carimbo_de_data "
    "informazioni_cronologiche tidsstampel ^date$ ^time$ ^datum$",
    "时间戳 タイムスタンプ 타임스탬프 отметка",
)
START = _any("start\\w* begin\\w* debut inicio created")
# Columns that a survey tool adds, and facts about a person that only look like ranks.
BOOKKEEPING = _any(
    "^status$ response_(id|type) respondent_id collector_id ip_address ^progress$ ^duration ^finished$ "
    "external_(data_)?reference location_(latitude|longitude) distribution_channel user_language "
    "recaptcha\\w* total_points quiz_feedback ^feedback_\\w.*"
)
_PLACES = "(projects|places|courses|topics|papers|jobs|workshops|electives|modules|seminars|activities)"
_OWN_NUMBER = (
    f"(how_many|number_of|num|no_of)_{_PLACES}(?!.*(taken|passed|completed|last|previous)) "
    f"^#?_{_PLACES}_(wanted|needed|requested|desired)$ (anzahl|wie_viele)_(der_)?(kurse|projekte|workshops) "
    "(aantal|hoeveel)_(vakken|workshops) (nombre|combien)_d(e|_)_(cours|ateliers)"
)
OWN_NUMBER = _any(_OWN_NUMBER)
ASIDE = _any(
    "^(your_)?age$ ^(study_|academic_)?year(_of_\\w+)?$ ^semester$ ^gpa$ ^(average_)?(grade|mark)$ ^class$ "
    "^cohort$ ^total$ ^sum$ ^count$ ^average$ ^group$ ^gender$ ^(tele)?phone.* ^leeftijd$ ^klas$ ^alter$ "
    "^i_(agree|confirm|consent|understand|accept|acknowledge) "
    "^credits$ ^level$ ^notes?$ ^consent$ ^skills?$ ^slots$ ^(class|tutor|year|home)_(group|room)$ ^sex$ "
    "^(grade|year|skill)_level$ ^(school|class|grad|graduation|current)_(year|grade|class)$ ^yr$ ^form$ "
    "^section$ ^team$ ^group_(no|number|size)$ ^(klasse|jahr|jahrgang|gruppe|geschlecht)(n?stufe)?$ ^stufe$ "
    "^(leer|studie)?jaar$ ^groep$ ^(annee|classe|groupe|niveau|sexe)$ ^(ano|grado|grupo|edad)$ ^cgpa$ "
    + _OWN_NUMBER
)
# Facts that stay the same when one person answers twice.
COHORT = _any(
    "^(your_)?(class|form|cohort|grade|gender|sex|homeroom)$ ^(school_|study_)?year(_group|_of_\\w+)?$ "
    "^(klas|klasse|classe|jahrgang|leerjaar)$ birth\\w* ^dob$ geburts\\w* geboorte\\w*"
)
# Where a person belongs. Two rows that differ in it are two people, but it may also be who chooses.
HOME = _any(
    "^(your_|current_|home_)?(school|schule|campus|house|division|department|faculty|(tutor|form)_group)$ "
    "^(section|groep|cabin|major|(degree_|study_)?program(me)?|studiengang|opleiding)$"
)
EARLIER = _any(
    "previous\\w* former\\w* prior past old last_(year|term|semester|time|round) vorjahr\\w* vorig\\w*"
)
PRESENT = _any("current\\w* present existing home aktuell\\w* bisherig\\w* huidig\\w* actuel\\w* actual")
DAY = _any(
    "(week)?days? time_slot slot period session round week term semester block (wochen)?tag jour dag dia "
    "giorno ronde runde creneau trimester quarter"
)
WEEKDAY = _any(
    "(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)? (mon|diens|donners|frei|sams|sonn)tag mittwoch "
    "(maan|dins|woens|donder|vrij|zater|zon)dag (lun|mar|mercre|jeu|vendre|same)di lunes martes miercoles "
    "jueves viernes morning afternoon evening (vor|nach)mittag"
)
WEIGHT = _any("weights? weighting votes gewicht\\w* poids peso")
PRIORITY = _any("prio voorrang vorrang", "priorit priorid")
FIXED = _any("pre_(assign|allocat)\\w* fixed locked pinned forced assigned_to must_have gesetzt vast")
ASSIGNED = _any("assign\\w* allocat\\w* placed result zuge(teilt|wiesen) toegewezen affect\\w* asignad[oa]")
MAY_CLOSE = _any(
    "(may|can)_(be_)?(close|cancel|drop)\\w* close?able cancell?able optional "
    "(darf|kann)_(aus|ent)fallen (mag|kan)_vervallen annulable"
)
MUST_RUN = _any("must_(run|open) mandatory compulsory")
EXCLUDED = _any("exclu\\w* barred banned conflicts? not_allowed (can|may|must)_not cannot ausgeschlossen")
DESCRIPTION = _any("description descr abstract summary details? about info beschreibung omschrijving")
COMMENT = _any(
    "why reasons? motivations? comments? remarks? explain justif\\w* describe opmerking\\w* motivatie waarom "
    "toelichting warum begrundung kommentar pourquoi commentaires? comentarios?"
)
REFUSAL = _any(
    "avoid veto exclude unacceptable (do_not|don_t|would_not)_(want|wish|like) least_preferred dislike[sd]"
)
UNABLE = _any("unavailable not_available cannot can_t unable conflicts?")
JOINT_WISH = _any("partners? couples? team_mates? work_with ^(student|member)_2$")
TOTAL = _any(
    "^(grand_)?totals?$ ^sum$ ^average$ ^mean$ ^totaal$ ^summe$ ^gesamt$ ^totale$ ^итого$ ^合计$ ^合計$ "
    "^(total|sum|count|number|average|avg|mean|median)_(of_)?(rank(ing)?|score|rating|point|vote|choice)s?$ "
    "^(total_|(number|no)_of_|#_)?(first|1_st|second|2_nd|third|3_rd|top)_choices$ "
    "^(avg|median|count|votes|demand|popularity|durchschnitt|mittelwert|gemiddelde|moyenne|promedio)$"
)
NOTHING = _any(
    "^$ ^#?_n_a$ ^nan$ ^null$ ^none$ ^nil$ ^no_(prefs?|preference|choice|answer|response|opinion|other)\\w*$ "
    "^not_(applicable|ranked|answered)$ ^un(ranked|rated|answered)$ ^blank$ ^absent$ ^withdrawn$ "
    "^geen(_voorkeur|_keuze)?$ ^n_v_t$ ^keine?$ "
    "^aucune?$ ^ningun[oa]$ ^#_(ref|value|name|div_0|num|null)$ ^(leer|empty|vide|无|なし|없음|нет_выбора)$ "
    "^(please_)?(select|choose)(_one|_an_option)?$ ^bitte_(aus)?wahlen$ ^none_of_(these|them|the_above)$ "
    "^(no|keine?n?|geen|pas_de|aucune?|sans|sin|sem|nessuna)\\s(\\w+\\s){0,2}"
    "(choice|preference|angabe|\\w*wahl|\\w*wunsch|keuze|choix|voeu|preferencia|opcion|scelta)$"
)

_NOT_THEIRS = re.compile(
    r"\b(partner|friend|parent|guardian|carer|mother|father|eltern|erziehungs|ouder|phone|telephone|mobile"
    r"|teammate|roommate|emergency|file)"
)

_ORDINALS = (
    "first top eerste erste[rsn]? erst(?=wahl|wunsch) premiere? primer[oa]? primeir[oa] prim[oa] "
    "forst[ae]\\w* pierwsz\\w+ перв\\w+",
    "second tweede zweite[rsn]? zweit(?=wahl|wunsch) deuxieme seconde segund[oa] second[oa] andra\\w* andre "
    "drug[ia] втор\\w+",
    "third derde dritte[rsn]? dritt(?=wahl|wunsch) troisieme tercer[oa]? terceir[oa] terz[oa] tredje\\w* "
    "trzeci\\w* трет\\w+",
    "fourth forth vierde vierte[rsn]? viert(?=wahl|wunsch) quatrieme cuart[oa] quart[oa] "
    "fjarde\\w* четверт\\w+",
    "fifth vijfde funfte[rsn]? funft(?=wahl|wunsch) cinquieme quint[oa] femte\\w* пят\\w+",
    "sixth zesde sechste[rsn]? sixieme sext[oa] sest[oa]",
    "seventh zevende siebte[rsn]? septieme septim[oa] settim[oa]",
    "eighth achtste achte[rsn]? huitieme octav[oa] ottav[oa]",
    "ninth negende neunte[rsn]? neuvieme noven[oa]",
    "tenth tiende zehnte[rsn]? dixieme decim[oa]",
    "eleventh",
    "twelfth",
)
_SPELLED = re.compile(
    r"(?<!\w)(?:" + "|".join(f"({'|'.join(words.split())})" for words in _ORDINALS) + r")(?:(?!\w)|(?=w))"
)
_COUNTED = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
_SUFFIXED = re.compile(r"(?<!\w)(\d{1,3}) (?:st|nd|rd|th|ste|de|te|e|er|ere|re|eme|a|o)(?!\w)")
_HAN = re.compile(r"第 ?([一二三四五六七八九十])")


def ordinal(text: str) -> tuple[int, str, bool] | None:
    """The position that `text` names, its other words, and whether it says `2nd` rather than `2`."""
    words = re.sub(r"^q \d+ (?=\D)", "", plain(text))
    spelled = [
        found for found in _SPELLED.finditer(words) if found[0] != "top" or not re.search(r"\d", words)
    ]
    spelled = [found for found in spelled if found[0] != "top"] or spelled
    suffixed = _SUFFIXED.search(words)
    if suffixed and not (spelled and spelled[0].start() < suffixed.start() and spelled[0][0] != "top"):
        return int(suffixed[1]), _without(words, suffixed), True
    if spelled:
        return spelled[0].lastindex or 1, _without(words, spelled[0]), True
    if han := _HAN.search(words):
        return "一二三四五六七八九十".index(han[1]) + 1, _without(words, han), True
    numbers = list(re.finditer(r"\d{1,6}", words))
    if numbers:
        beside = [n for n in numbers if CHOICE.search(" ".join(words[: n.start()].split()[-2:]))]
        found = (beside or numbers[::-1])[0]
        return int(found[0]), _without(words, found), False
    if (last := words.rpartition(" ")[2]) in _COUNTED and CHOICE.search(words):
        return _COUNTED.index(last) + 1, words.removesuffix(last).strip(), False
    return None


def _without(words: str, found: re.Match[str]) -> str:
    return " ".join((words[: found.start()] + " " + words[found.end() :]).split())


def is_blank(cell: str) -> bool:
    """Whether `cell` is empty, or says that it is: `-`, `n/a`, `no preference`."""
    if len(cell) > 24 or (cell[-1:].isdigit() and cell[0] != "#"):
        return False
    words = plain(cell)
    return bool(NOTHING.search(words)) if words else not cell.strip("-–—_.?/ ")


def is_timely(name: str) -> bool:
    """Whether `name` speaks of a day, a session or the like."""
    return bool(WEEKDAY.search(plain(name)) or DAY.search(plain(name)))


def person_role(heading: str) -> str | None:
    """How `heading` identifies a person: first, middle, last, name, person, email, number or id."""
    words = plain(re.sub(r"(?<=\w) ?\(.*", "", heading.split("\\")[0][:400]))
    own = re.sub(r"\b(group|team) members?\b|\b(preferred|chosen)(?= (first )?name)", "", words)
    if SCORE.search(own) and not NAME.search(own) and not NUMBER.search(own):
        return None
    if JOB.search(own) or GROUP.search(own) or CHOICE.search(own) or BOOKKEEPING.search(own):
        return None
    if _NOT_THEIRS.search(words):
        return None
    short = len(words.split()) <= 3
    if EMAIL.search(words):
        return "email"
    if PERSON_NUMBER.search(words) or (
        PERSON.search(words) and NUMBER.search(words) and not NAME.search(words)
    ):
        return "number"
    first, last = FIRST_NAME.search(words), LAST_NAME.search(words)
    if (first and last) or re.search(r"\b(and|en|und|et|y|e) (last|achter|nach|prenom|nom)|complet", words):
        return "name" if first or last or NAME.search(words) else None
    for role, pattern in (
        ("first", FIRST_NAME),
        ("middle", MIDDLE_NAME),
        ("last", LAST_NAME),
        ("name", NAME),
    ):
        if pattern.search(words) and len(words.split()) <= 12:
            return role
    parts = words.split() or [""]
    if short and (NUMBER.fullmatch(parts[-1]) or parts[0] in ("id", "nr", "numero")):
        return "id"
    bare = short and PERSON.search(parts[-1]) and not CAPACITY.search(words)
    return "person" if bare or words == "who are you" else None
