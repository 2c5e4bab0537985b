from django.apps import apps

from robustpop_site.library.models import Instance
from robustpop_site.runs.models import Run
from robustpop_site.runs.services import submit
from robustpop_site.teams.services import personal_team
from tests.site.access.registry import World


def test_the_bin_keeps_everything_until_it_is_restored(api, editor, instance, version):
    client, url = api(editor), f"/api/v1/instances/{instance.pk}/"
    submit(user=editor, versions=[version])
    assert client.post(f"/api/v1/bin/{instance.pk}/restore/").status_code == 404
    assert client.delete(url).status_code == 204
    assert client.get("/api/v1/instances/").json()["count"] == 0
    assert client.get("/api/v1/bin/").json()["results"][0]["binned_at"]
    restored = client.post(f"/api/v1/bin/{instance.pk}/restore/").json()
    assert (restored["version_count"], restored["run_count"], restored["binned_at"]) == (1, 1, None)
    assert client.get("/api/v1/bin/").json()["count"] == 0


def test_emptying_the_bin_takes_only_that_teams_binned_instances(api, owner, team, make_instance, document):
    kept, doomed = make_instance(document), make_instance(document)
    elsewhere = make_instance(document, team=personal_team(owner))
    for instance in (doomed, elsewhere):
        api(owner).delete(f"/api/v1/instances/{instance.pk}/")
    assert api(owner).delete(f"/api/v1/bin/{kept.pk}/").status_code == 404
    assert api(owner).delete(f"/api/v1/teams/{team.pk}/bin/").status_code == 204
    assert set(Instance.objects.all()) == {kept, elsewhere}


def test_deleting_for_good_leaves_no_row_behind(api):
    world = World("Doomed").fill()
    for instance in Instance.objects.all():
        api(world.owner).delete(f"/api/v1/instances/{instance.pk}/")
    api(world.owner).delete(f"/api/v1/teams/{world.team.pk}/bin/")
    for app in ("library", "imports", "runs", "results", "sharing", "analysis"):
        assert not [model for model in apps.get_app_config(app).get_models() if model.objects.exists()]


def test_instances_solved_together_move_together(api, owner, make_instance, document):
    first, second, third, apart = (make_instance(document, name=name) for name in "ABCD")
    submit(user=owner, versions=[first.versions.get(), second.versions.get()])
    submit(user=owner, versions=[third.versions.get(), second.versions.get()])
    mine, url = personal_team(owner), f"/api/v1/instances/{first.pk}/move/"
    refused = api(owner).post(url, {"team": mine.pk}).json()
    assert refused["code"] == "linked" and "“B”, “C”" in refused["detail"]
    assert not mine.instances.exists()
    assert api(owner).post(url, {"team": mine.pk, "with_linked": True}).status_code == 200
    assert set(Instance.objects.exclude(team=mine)) == {apart}
    assert Run.objects.filter(instance__team=mine).count() == 2


def test_a_copy_keeps_the_original_file_and_a_move_takes_the_uploads(api):
    world = World("Source")
    original, owner = world.original_file, api(world.owner)
    url = f"/api/v1/instances/{world.instance.pk}/"
    copy = owner.post(url + "copy/", {}).json()
    [file] = owner.get(f"/api/v1/versions/{copy['latest_version']}/origin/").json()["files"]
    assert owner.get(f"/api/v1/original-files/{file['id']}/").content == bytes(original.data)
    draft = f"/api/v1/uploads/{world.upload.pk}/"
    owner.post(url + "move/", {"team": personal_team(world.owner).pk})
    assert (owner.get(draft).status_code, api(world.editor).get(draft).status_code) == (200, 404)
