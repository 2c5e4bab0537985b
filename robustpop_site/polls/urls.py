from django.urls import path

from robustpop_site.polls.views import ballots, people, places, polls, publishing, rosters, sending

urlpatterns = [
    path("polls/", polls.Polls.as_view()),
    path("polls/example/", polls.Example.as_view()),
    path("polls/read/", rosters.FileRoster.as_view()),
    path("versions/<uuid:id>/roster/", rosters.VersionRoster.as_view()),
    path("polls/<uuid:id>/", polls.PollDetail.as_view()),
    path("polls/<uuid:id>/close/", polls.Close.as_view()),
    path("polls/<uuid:id>/reopen/", polls.Reopen.as_view()),
    path("polls/<uuid:id>/places/", places.Places.as_view()),
    path("poll-places/<uuid:id>/", places.PlaceDetail.as_view()),
    path("polls/<uuid:id>/people/", people.People.as_view()),
    path("poll-people/<uuid:id>/", people.ParticipantDetail.as_view()),
    path("poll-people/<uuid:id>/ballot/", people.OnBehalf.as_view()),
    path("poll-people/<uuid:id>/link/", sending.OneLink.as_view()),
    path("polls/<uuid:id>/links/", sending.Links.as_view()),
    path("polls/<uuid:id>/links/csv/", sending.LinksFile.as_view()),
    path("polls/<uuid:id>/mail/", sending.Mailings.as_view()),
    path("polls/<uuid:id>/publish/", publishing.Publish.as_view()),
    path("polls/<uuid:id>/late-change/", publishing.LateChange.as_view()),
    path("ballots/<str:token>/", ballots.OwnBallot.as_view()),
]
