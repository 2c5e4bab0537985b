"""What record.py does with a release: the data that it stores, and the questions that it then asks."""

import json
from unittest import mock

import observe

PASSWORD = "correct horse battery"
MAY = {
    "model": "one-sided",
    "agents": {"Ada": ["Robot", "Bridge", "Kiln"], "=李": ["Robot", ["Bridge", "Kiln"]], "007": ["Bridge"]},
    "jobs": {"Robot": {}, "Bridge": {"capacity": 2}, "Kiln": {}},
    "groups": {"Dr Kim": {"capacity": 2, "jobs": ["Bridge", "Kiln"]}},
}
JUNE = {**MAY, "agents": {**MAY["agents"], "Ada": ["Robot", "Kiln", "Bridge"]}}
AGREED = {
    "model": "one-sided",
    "agents": {name: ["Robot", "Bridge", "Kiln"] for name in ("Ada", "Ben", "Cy")},
}
ROOMS = {"model": "indifferent-jobs", "agents": {"Ada": ["Attic", "Cellar"], "Ben": ["Attic"], "Cy": []}}
MENTORS = {
    "model": "two-sided",
    "agents": {"Ada": ["Robot", "Bridge"], "Ben": [["Robot", "Bridge"]], "Cy": ["Robot", "Bridge"]},
    "jobs": {"Robot": {"ranking": [["Ada", "Ben"], "Cy"]}, "Bridge": {"ranking": ["Cy", "Ada", "Ben"]}},
}
FILES = {
    "may.json": json.dumps(MAY),
    "june.json": json.dumps(JUNE),
    "agreed.json": json.dumps(AGREED),
    "mentors.json": json.dumps(MENTORS),
    "form.csv": "Name,Student number,1st choice,2nd choice\nAda,0045,Robot,Bridge\nBen,0046,robot ,Robot\n"
    "Cy,0047,Kiln,Bridge\n",
    "seats.csv": "Project,Capacity\nRobot,1\nBridge,2\nKiln,1\n",
    "lists.txt": "Ada: Robot, Bridge\nBen: Robot\n",
    "rankings.txt": "Robot: Ben, Ada\nBridge: Ada\n",
    "made.json": json.dumps({"Ada": "Robot", "=李": "Kiln", "007": "Bridge"}),
    "other.json": json.dumps({"Ada": "Bridge", "=李": "Robot"}),
}
COMMANDS = [
    "solve may.json june.json --json",
    "solve may.json --pin Ada Kiln --ban 007 Bridge --seed 3 --prefer rank-maximal --json",
    "solve agreed.json --json",
    "solve agreed.json --no-fallback --pin-unmatched Cy --time-limit 60 --json",
    "solve mentors.json --goal stable --json",
    "solve form.csv --capacities seats.csv --model indifferent-jobs --json",
    "solve lists.txt --job-preferences rankings.txt --capacity 2 --quiet --json",
    "solve missing.json",
    "check may.json june.json --matching other.json --explain --json",
    "convert form.csv --capacities seats.csv",
    *(f"convert may.json --to {form}" for form in ("text", "csv", "preflib", "graphml")),
    "baseline may.json --method serial-dictatorship --seed 1 --json",
    "compare may.json --matching made.json --against other.json --json",
    "why may.json --matching made.json --agent Ada --job Kiln --json",
    "fragility may.json --matching made.json --json",
    "theory may.json --json",
    "theory may.json june.json --show cases --matching made.json --json",
    "theory may.json june.json --show hybrids --json",
]
PYTHON_SETUP = """
import json
from pathlib import Path
from solver import *
from solver.differences import Differences
from solver.edits import apply_edits
from solver.examples import examples
from solver.generate import generate
from solver.explain import *
from solver.formats import Options, read, read_matching
from solver.reports import FORMATS, Report
load = lambda name: json.loads(Path(f"{name}.json").read_text())
may, june, agreed, mentors = (Instance.from_dict(load(name)) for name in ("may", "june", "agreed", "mentors"))
made, other, found = load("made"), load("other"), solve([may, june], "popular", 60).to_dict()
"""
PYTHON_CALLS = [
    "found",
    "solve([agreed], goal='popular', time_limit=None, seed=5, names=['May']).to_dict()",
    "solve([may], fallback=False, pins={'Ada': None}, bans=[('007', 'Bridge')], prefer='any').to_dict()",
    "solve([mentors], goal='stable').to_dict()",
    "check([may, june], other).to_dict()",
    "check([mentors], {'Cy': 'Robot'}).to_dict()",
    "verify_certificate([may, june], found['matching'], found['certificate'])",
    *(
        f"baseline(mentors, '{name}', seed=2)"
        for name in ("serial-dictatorship", "least-total-rank", "rank-maximal", "gale-shapley")
    ),
    "Instance.from_bytes(may.to_bytes()).to_dict()",
    "Instance.from_networkx(mentors.to_networkx()).to_dict()",
    "agreed.with_model('indifferent-jobs').renamed(agents=['A', 'B', 'C']).to_dict()",
    "read('form.csv', Options(model='one-sided'), capacities=['seats.csv']).instance.to_dict()",
    "[repair.kind for repair in read('form.csv').repairs]",
    "[read('form.csv').extras.columns, read('form.csv').extras.rows]",
    "read_matching('made.json', [may]).matching",
    "apply_edits(may, [{'op': 'set_capacity', 'job': 'Kiln', 'capacity': 0}]).to_dict()",
    "Differences(may, june).names('agent')",
    "head_to_head([may, june], made, other).to_dict()",
    "strongest_rival(may, other)",
    "beating_chains([may], other).to_dict()",
    "matrix([may, june], {'Made': made, 'Other': other}).to_dict()",
    "why_not([may], made, 'Ada', 'Kiln').to_dict()",
    "fragility(may, made).to_dict()",
    "levels(agreed).to_dict()",
    "first_choice_cases([may, june], made).to_dict()",
    "hybrids([may, june]).to_dict()",
    "[len(version.agents) for version in generate(10, 15, skew=0.5, versions=3, seed=7)]",
    "examples()['final-year-projects'].versions[0].model",
    "FORMATS['csv'].render(Report(title='T', names=['A'], versions=[may], solution=found)).decode()",
]
RESULT_PARTS = ["result/", "rows/", "export/?format=json"]
MORE_PARTS = ["places/", "names/?search=r", "picture/", "votes/", "votes/voters/", "votes/chains/"]
MORE_PARTS += ["matchings/", "analysis/", *(f"export/?format={form}" for form in ("csv", "xlsx", "html"))]
THEORY_PARTS = ["", "agents/", "jobs/", "groups/", "picture/", "cases/", "hybrids/"]


class Site:
    """Olga owns the team, Emil edits and Vera views. Nils is in a team that a deleted account left behind."""

    def __init__(self):
        self.clients, self.tokens, self.sessions, self.messages = {}, {}, {}, []

    def send(self, request):
        return observe.reply(self.clients[request["as"]], request)

    def do(self, method, path, body=None, who="olga", **more):
        reply = self.send({"as": who, "method": method, "path": path, "body": body or {}, **more})
        assert reply["status"] < 300, (path, reply)
        return reply["body"]

    def fill(self):
        from rest_framework.test import APIClient

        self.clients["anyone"] = APIClient()
        for name in ("Olga Owner", "Emil Editor", "Vera Viewer", "Nils Next", "Zelda Quist"):
            self._sign_up(name)
        self.team = self.do("POST", "teams/", {"name": "Projects office"})["id"]
        self._join(self.team, "olga", "emil", "editor")
        self._join(self.team, "olga", "vera", "viewer")
        self.invitation = self.do("POST", f"teams/{self.team}/invitations/", {"role": "viewer"})["token"]
        self._fill_library()
        self._fill_runs()
        self._fill_links()
        self._leave_traces()
        self.archive = self.clients["olga"].get(f"/api/v1/teams/{self.team}/archive/").getvalue()
        self._leave_work_queued()

    def keepsakes(self):
        """What users and the broker hold, outside the database."""
        names = ("tokens", "sessions", "messages", "team", "invitation", "queued", "traces")
        return {"password": PASSWORD, **{name: getattr(self, name) for name in names}}

    def _sign_up(self, name):
        """Olga then works with her token, and the others in their browsers."""
        from rest_framework.test import APIClient

        who = name.split()[0].lower()
        client = self.clients[who] = APIClient()
        form = {"email": f"{who}@example.org", "password1": PASSWORD, "name": name}
        assert client.post("/accounts/signup/", form, format="multipart").status_code == 302
        token = self.do("POST", "tokens/", {"name": "Script"}, who)["token"]
        if who == "olga":
            self.tokens[who] = token
            client.credentials(HTTP_AUTHORIZATION=f"Bearer {token}")
        else:
            self.sessions[who] = client.cookies["sessionid"].value

    def _join(self, team, host, guest, role):
        token = self.do("POST", f"teams/{team}/invitations/", {"role": role}, host)["token"]
        self.do("POST", "invitations/accept/", {"token": token}, guest)

    def _versions(self, instance, who="olga"):
        listed = self.do("GET", f"instances/{instance}/versions/?ordering=number", who=who)
        return [version["id"] for version in listed["results"]]

    def _fill_library(self):
        documents = {"Projects": MAY, "Agreed": AGREED, "Rooms": ROOMS, "Mentors": MENTORS, "Old": ROOMS}
        self.instances = {
            name: self.do("POST", "instances/", {"name": name, "team": self.team, **document})["id"]
            for name, document in documents.items()
        }
        projects = f"instances/{self.instances['Projects']}/"
        self.do("PATCH", projects, {"revision": 1, "description": "Year 4", "tags": ["2026"]}, "emil")
        self.do("POST", f"{projects}versions/", {**JUNE, "name": "June", "note": "Ada swapped"}, "emil")
        self.saved = self.do("POST", f"{projects}matchings/", {"name": "By hand", "pairs": [["Ada", "Kiln"]]})
        self.do("DELETE", f"instances/{self.instances['Old']}/")
        hard = {"agents": 4, "model": "two-sided", "versions": 2, "changing": 4, "ties": 0.3, "job_ties": 0.3}
        self.instances["Hard"] = self.do("POST", "generate/", {"team": self.team, "seed": 9, **hard})["id"]

        files = {"file": ["form.csv", FILES["form.csv"]], "capacities": ["seats.csv", FILES["seats.csv"]]}
        saved = self.do("POST", "uploads/", {"team": self.team, "name": "Form", "save": True}, files=files)
        self.instances["Form"] = saved["instance"]
        self.draft = self.do("POST", "uploads/", {"team": self.team}, files=files)["id"]
        self.versions = {name: self._versions(id) for name, id in self.instances.items() if name != "Old"}

    def _run(self, instance, **options):
        return self.do("POST", "runs/", {"versions": self.versions[instance], **options})

    def _fill_runs(self):
        rules = {"pins": [["Ada", "Robot"]], "bans": [["Ben", "Kiln"]]}
        runs = {
            "found": self._run("Projects", seed=7),
            "fallback": self._run("Agreed"),
            "none": self._run("Agreed", fallback=False, **rules),
            "undecided": self._run("Hard", time_limit=0),
            "stable": self._run("Mentors", goal="stable"),
            "indifferent": self._run("Rooms", prefer="generous"),
            "uploaded": self._run("Form"),
        }
        verdicts = [run["summary"]["status"] for run in runs.values()]
        assert verdicts == ["found", "none", "none", "undecided", "found", "found", "found"], verdicts
        self.runs = {name: run["id"] for name, run in runs.items()}
        self.do("POST", f"runs/{self.runs['found']}/comments/", {"text": "Agreed <b>today</b>"}, "emil")
        self.do("PUT", f"runs/{self.runs['found']}/final/")

    def _fill_links(self):
        def link(run, **options):
            return self.do("POST", f"runs/{self.runs[run]}/links/", options)["token"]

        self.links = {
            "shown": link("found", hide_names=False, note="Exam board", expires_at="2999-01-01T00:00:00Z"),
            "hidden": link("fallback"),
            "places hidden": link("found", hide_places=True),
        }

    def _leave_traces(self):
        """What a release may have kept that later ones must remove or hide. No reply about it is recorded."""
        team = self.do("GET", "me/", who="zelda")["teams"][0]["id"]
        self._join(team, "zelda", "nils", "editor")
        zelda, nils = (
            member["id"] for member in self.do("GET", f"teams/{team}/members/", who="nils")["results"]
        )
        self.do("POST", f"teams/{team}/hand-over/", {"member": nils}, "zelda")
        self.do("PATCH", f"members/{zelda}/", {"role": "viewer"}, "nils")
        self.do("POST", "me/delete/", {"email": "zelda@example.org", "password": PASSWORD}, "zelda")
        del self.sessions["zelda"]
        document = {"model": "one-sided", "agents": {"s1234": ["Own project s1234"], "s5678": ["Robot"]}}
        instance = self.do("POST", "instances/", {"team": team, **document}, "nils")["id"]
        run = self.do("POST", "runs/", {"versions": self._versions(instance, "nils")}, "nils")["id"]
        self.traces = {"team": team, "link": self.do("POST", f"runs/{run}/links/", who="nils")["token"]}

    def _leave_work_queued(self):
        def publish(task, *args, **options):
            self.messages.append([task, list(args)])
            return True

        with (
            mock.patch("robustpop_site.runs.broker.publish", publish),
            mock.patch("robustpop_site.imports.conf.INLINE_BYTES", 0),
        ):
            self.cancelled = self._run("Rooms")["id"]
            self.do("POST", f"runs/{self.cancelled}/cancel/")
            upload = self.do("POST", "uploads/", {"team": self.team, "text": FILES["lists.txt"]})
            self.queued = {"run": self._run("Rooms")["id"], "upload": upload["id"]}

    def requests(self):
        """Reads come first, so that they see only what was stored."""
        reads = [*self._account_reads(), *self._library_reads(), *self._result_reads()]
        return [{"as": who, "method": "GET", "path": path} for who, path in reads] + [
            {"as": who, "method": method, "path": path, "body": body}
            for who, method, path, body in self._writes()
        ]

    def _account_reads(self):
        yield from (("emil", path) for path in ("me/", "tokens/", "teams/"))
        yield from (("anyone", path) for path in ("me/", "teams/", "shared/unknown/result/"))
        yield "anyone", f"invitations/preview/?token={self.invitation}"
        yield "nils", f"teams/{self.team}/"
        yield "vera", f"teams/{self.team}/invitations/"
        for part in ("", "members/", "invitations/", "activity/?page_size=100"):
            yield "olga", f"teams/{self.team}/{part}"

    def _library_reads(self):
        instance, (may, june), [form] = (
            self.instances["Projects"],
            *map(self.versions.get, ("Projects", "Form")),
        )
        saved = f"matching={self.saved['key']}"
        origin = self.do("GET", f"versions/{form}/origin/")
        paths = ["instances/", "tags/", "bin/", "instances/?page=0", f"matchings/{saved.partition(':')[2]}/"]
        paths += [f"instances/{instance}/{part}" for part in ("", "versions/", "matchings/", "matrix/")]
        paths += [
            f"instances/{instance}/{part}/?{saved}"
            for part in ("matchings/rows", "votes", "votes/voters", "votes/chains")
        ]
        paths += [f"versions/{june}/{part}" for part in ("", "agents/", "jobs/", f"differences/?since={may}")]
        paths += [f"versions/{versions[0]}/export/" for versions in self.versions.values()]
        paths += [f"versions/{form}/origin/", f"versions/{form}/repairs/"]
        paths += [f"original-files/{file['id']}/" for file in origin["files"]]
        paths += [f"uploads/{self.draft}/{part}" for part in ("", "agents/", "jobs/", "repairs/")]
        return [("olga", path) for path in paths]

    def _result_reads(self):
        found = self.runs["found"]
        parts = [*MORE_PARTS, "comments/", "final/", "links/", "pairs/", "fragility/", "fragility/agents/"]
        parts += ["why-not/?agent=Ada&job=Kiln", "why-not/names/", *(f"theory/{p}" for p in THEORY_PARTS)]
        yield from (("olga", f"runs/{found}/{part}") for part in parts)
        yield from (
            ("vera", f"runs/{run}/{part}") for run in self.runs.values() for part in ("", *RESULT_PARTS)
        )
        yield "vera", f"runs/{self.runs['uploaded']}/export/?format=csv"
        yield "vera", f"runs/?instance={self.instances['Agreed']}"
        yield "vera", f"runs/{self.cancelled}/"
        yield "vera", f"runs/{self.queued['run']}/result/"
        for name, token in self.links.items():
            parts = RESULT_PARTS + MORE_PARTS if name == "hidden" else RESULT_PARTS
            yield from (("anyone", f"shared/{token}/{part}") for part in parts)

    def _writes(self):
        instance, found = f"instances/{self.instances['Projects']}/", f"runs/{self.runs['found']}/"
        version = f"versions/{self.versions['Projects'][0]}/"
        edits = [{"op": "set_list", "agent": "Ada", "list": ["Kiln", "Robot"]}]
        yield "emil", "PATCH", "me/", {"name": "Emil E."}
        yield "emil", "POST", "tokens/", {"name": "Another"}
        yield "emil", "POST", "teams/", {"name": "Annex"}
        yield "vera", "POST", "runs/", {"versions": self.versions["Projects"]}
        for method, path, body in [
            ("PATCH", f"teams/{self.team}/", {"name": "Allocation office"}),
            ("POST", "instances/", {"name": "New", **MENTORS}),
            ("POST", "instances/", {"model": "one-sided", "agents": {"Ada": ["Robot", "Robot"]}}),
            ("PATCH", instance, {"revision": 1, "name": "Late"}),
            ("POST", f"{version}what-if/", {"run": self.runs["found"], "edits": edits}),
            ("POST", f"{version}edits/", {"name": "July", "edits": edits}),
            ("POST", f"{instance}allocation-file/", {"text": "Ada: Robot"}),
            ("POST", f"{instance}matchings/check/", {"pairs": [["Ada", "Robot"]]}),
            ("POST", f"{instance}copy/", {"team": self.team}),
            ("POST", "uploads/", {"text": FILES["lists.txt"], "name": "Pasted", "save": True}),
            ("POST", f"uploads/{self.draft}/save/", {"name": "Draft"}),
            ("POST", "runs/", {"versions": self.versions["Agreed"]}),
            ("POST", f"{found}retry/", {}),
            ("POST", f"{found}comments/", {"text": "Still agreed"}),
            ("POST", f"{found}links/", {"note": "Again"}),
            ("POST", f"bin/{self.instances['Old']}/restore/", {}),
            ("DELETE", f"instances/{self.instances['Old']}/", {}),
            ("DELETE", f"bin/{self.instances['Old']}/", {}),
        ]:
            yield "olga", method, path, body
