from robustpop_site.runs import services
from robustpop_site.runs.models import Final


def comments(run):
    return f"/api/v1/runs/{run.pk}/comments/"


def final(run):
    return f"/api/v1/runs/{run.pk}/final/"


def test_comments_are_listed_in_order_and_outlive_their_author(solved, document, api, owner, editor, read):
    run = solved(document)
    api(editor).post(comments(run), {"text": "<b>Looks fair</b>\nto me"})
    api(owner).post(comments(run), {"text": "Agreed"})
    editor.delete()
    assert [(row["author"], row["text"], row["can_delete"]) for row in read(run, "comments")["results"]] == [
        ("A former member", "<b>Looks fair</b>\nto me", False),
        ("Owner", "Agreed", False),
    ]


def test_an_empty_or_huge_comment_is_refused(solved, document, api, owner):
    run = solved(document)
    for text in (" ", "x" * 10_001):
        assert api(owner).post(comments(run), {"text": text}).json()["problems"][0]["place"] == "text"


def test_only_its_author_or_an_owner_deletes_a_comment(solved, document, api, owner, editor):
    run = solved(document)
    ids = [api(user).post(comments(run), {"text": "Hello"}).json()["id"] for user in (owner, editor, editor)]
    assert [row["can_delete"] for row in api(editor).get(comments(run)).json()["results"]] == [
        False,
        True,
        True,
    ]
    attempts = zip((editor, editor, owner), ids, strict=True)
    assert [api(user).delete(f"/api/v1/comments/{id}/").status_code for user, id in attempts] == [
        403,
        204,
        204,
    ]


def test_an_instance_has_one_final_result(solved, document, api, editor, read):
    first, elsewhere = solved(document), solved(document)
    second = services.submit(user=editor, versions=first.versions)
    for run in (elsewhere, first, second, second):
        assert api(editor).put(final(run)).json()["final"]["run"] == str(run.pk)
    assert [read(run, "result")["final"] for run in (first, second, elsewhere)] == [False, True, True]
    assert (
        first.instance.team.activity.filter(instance_id=first.instance_id, action="final.marked").count() == 2
    )

    api(editor).delete(final(first))
    assert read(first, "final")["final"]["run"] == str(second.pk)
    api(editor).delete(final(second))
    assert read(first, "final") == {"final": None}


def test_a_result_with_no_allocation_cannot_be_final(solved, api, owner):
    run = solved({"model": "one-sided", "agents": {name: ["X", "Y", "Z"] for name in "ABC"}}, fallback=False)
    assert api(owner).put(final(run)).status_code == 409
    assert not Final.objects.exists()
