"""A version's rules, as the pages read them."""

RULED = {
    "model": "one-sided",
    "agents": {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"], "Cy": []},
    "jobs": {
        "Robot": {"capacity": 4, "minimum": 2, "may_close": True},
        "Bridge": {"capacity": 2},
        "Kiln": {},
    },
    "groups": {"Dr Kim": {"capacity": 5, "minimum": 1, "jobs": ["Robot", "Bridge"]}},
    "weights": {"Ben": 2},
    "assigned": {"Cy": "Bridge"},
}


def test_rules_are_counted_and_shown_in_the_rows(api, owner):
    client = api(owner)
    made = client.post("/api/v1/instances/", RULED).json()

    def get(route, **query):
        return client.get(f"/api/v1/versions/{made['latest_version']}/{route}", query).json()

    counts = {"minimum": 1, "may_close": 1, "group_minimum": 1, "weights": 1, "assigned": 1}
    assert get("")["rule_counts"] == {**counts, "group_rankings": 0}
    people = get("agents/", ordering="-weight")["results"]
    assert [(row["name"], row["weight"], row["assigned"]) for row in people] == [
        ("Ben", 2, None),
        ("Ada", 1, None),
        ("Cy", 1, "Bridge"),
    ]
    assert [(row["minimum"], row["may_close"], row["group_minimum"]) for row in get("jobs/")["results"]] == [
        (2, True, 1),
        (0, False, 1),
        (0, False, None),
    ]
    assert get("groups/")["results"] == [
        {"name": "Dr Kim", "capacity": 5, "minimum": 1, "job_count": 2, "ranking": None}
    ]
