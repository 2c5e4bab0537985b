"""Whether today's answer keeps every key and value of a recorded one. New keys are allowed."""

import re

ANY, RESULTS = "", r"runs/|shared/"
# Sentences for people, which may be reworded but not dropped: (what was asked, the path of keys).
SENTENCES = [
    (ANY, r"(^|\.)(reason|method|fallback_method|clash)\.text$"),
    (ANY, r"^body\.(detail|problems\.(message|place))$"),
    (RESULTS, r"(^body|\.summary)\.(headline|detail|reason)$"),
    (RESULTS, r"^body\.(results\.)?message$"),
    (r"export/\?format=json", r"^body\.verdict$"),
    (r"export/\?format=xlsx", r"^body\.(Check\.Verdict|Votes\.Outcome)$"),
    (r"why", r"^(body\.|output\.)?(situation|verdict|text)$"),
    (r"cases|hybrids", r"(^|\.)text$"),
    (r"votes/|matchings/|matrix/", r"\.note$"),
    (r"differences/", r"^body\.results\.text$"),
    (r"uploads/|origin/", r"^body\.report\.(description|repairs\.label)$"),
    (r"repairs/", r"^body\.results\.message$"),
]
# Not compared: the release that works an answer out, and a sheet of sentences that names it.
UNCOMPARED = [
    (r"^(?!GET )", r"(^|\.)solver_version$"),
    (r"export/\?format=xlsx", r"^body\.About\."),
]
# Values that were a fault, and are now null: a link that hides names must not show the lottery's seed.
WITHHELD = [(r"shared/", r"^body\.(\w+\.)?seed$")]
# What differs on every run: the recorder's mark, and the day on which a PrefLib file is written.
FRESH = re.compile(r"<new>|(?<= DATE: )\d{4}-\d\d-\d\d")


def losses(asked, recorded, today):
    """A line for each recorded key or value that `today` lacks."""

    def listed(rules, path):
        return any(re.search(question, asked) and re.search(keys, path) for question, keys in rules)

    found, pending = [], [("", recorded, today)]
    while pending:
        path, old, new = pending.pop()
        if listed(UNCOMPARED, path) or (new is None and listed(WITHHELD, path)):
            continue
        if isinstance(old, dict) and isinstance(new, dict):
            found += [f"{asked}: {path}.{key} is gone" for key in old if key not in new]
            if (
                path.rpartition(".")[2] in ("matching", "rival")
                and "key" not in old
                and new.keys() - old.keys()
            ):
                found.append(f"{asked}: {path} places more people")
            pending += [(f"{path}.{key}".lstrip("."), old[key], new[key]) for key in old if key in new]
        elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
            pending += [(path, *pair) for pair in zip(old, new, strict=True)]
        elif not _same(old, new, reworded=listed(SENTENCES, path)):
            found.append(f"{asked}: {path} was {old!r}, and is {new!r}")
    return found


def _same(old, new, reworded):
    if not (isinstance(old, str) and isinstance(new, str)):
        return old == new and isinstance(old, bool) == isinstance(new, bool)
    if reworded:
        return bool(new or not old)
    return bool(re.fullmatch(".+".join(map(re.escape, FRESH.split(old))), new))
