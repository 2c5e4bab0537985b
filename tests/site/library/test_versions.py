import pytest

from robustpop_site.library import contents


def test_versions_are_numbered_and_a_taken_name_is_not_reused(api, editor, instance, document):
    url = f"/api/v1/instances/{instance.pk}/versions/"
    del document["model"]
    for name in ["Draft", "Draft", ""]:
        assert api(editor).post(url, {**document, "name": name}).status_code == 201
    rows = api(editor).get(url).json()["results"]
    assert [(row["number"], row["name"], row["author"], row["model"]) for row in rows] == [
        (1, "Version 1", "Owner", "one-sided"),
        (2, "Draft", "Editor", "one-sided"),
        (3, "Draft (2)", "Editor", "one-sided"),
        (4, "Version 4", "Editor", "one-sided"),
    ]


def test_a_version_cannot_be_changed(api, owner, version):
    for method in (api(owner).patch, api(owner).put, api(owner).delete):
        assert method(f"/api/v1/versions/{version.pk}/").status_code == 405
    with pytest.raises(TypeError):
        version.save()


def test_agents_and_jobs_are_searched_sorted_and_paged(api, viewer, make_instance, document):
    document["groups"] = {"Structures": {"capacity": 1, "jobs": ["Bridge", "Garden"]}}
    document["jobs"]["Robot"] = {"capacity": 2}
    url = f"/api/v1/versions/{make_instance(document).versions.get().pk}/"

    def rows(side, **query):
        return api(viewer).get(f"{url}{side}/", query).json()["results"]

    assert rows("agents", search="AD") == [{"name": "Ada", "preferences": ["Robot", ["Bridge", "Garden"]]}]
    assert [row["name"] for row in rows("agents", ordering="choices", page_size=2)] == ["Cy", "Ben"]
    assert rows("agents", name="ada") == []
    assert [tuple(row.values()) for row in rows("jobs", ordering="-first_choices")] == [
        ("Robot", 2, None, None, 2, 2, None),
        ("Garden", 1, "Structures", 1, 2, 1, None),
        ("Bridge", 1, "Structures", 1, 2, 0, None),
    ]


def test_contents_are_read_once_and_the_cache_is_bounded(
    make_instance, document, django_assert_num_queries, monkeypatch
):
    first, second = make_instance(document, document).versions.all()
    monkeypatch.setattr(contents._kept, "most_weight", 10)
    with django_assert_num_queries(1):
        assert contents.load_version(first).model == "one-sided"
        assert contents.load_version(first, "indifferent-jobs").model == "indifferent-jobs"
    with django_assert_num_queries(2):
        contents.load_version(second)
        contents.load_version(first)
