from django.urls import path

from robustpop_site.workspace.views import account, library, teams

urlpatterns = [
    path("me/", account.Me.as_view()),
    path("me/delete/", account.AccountDeletion.as_view()),
    path("teams/", teams.Teams.as_view()),
    path("teams/<uuid:id>/", teams.TeamDetail.as_view()),
    path("teams/<uuid:id>/activity/", teams.TeamActivity.as_view()),
    path("teams/<uuid:id>/retention/", teams.Retention.as_view()),
    path("invitations/accept/", teams.AcceptInvitation.as_view()),
    path("instances/", library.Instances.as_view()),
    path("instances/<uuid:id>/", library.InstanceDetail.as_view()),
    path("instances/<uuid:id>/copy/", library.Copy.as_view()),
    path("instances/<uuid:id>/move/", library.Move.as_view()),
    path("tags/", library.Tags.as_view()),
    path("bin/", library.Bin.as_view()),
    path("bin/<uuid:id>/", library.BinnedInstance.as_view()),
    path("bin/<uuid:id>/restore/", library.Restore.as_view()),
    path("teams/<uuid:id>/bin/", library.TeamBin.as_view()),
]
