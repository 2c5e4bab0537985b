from django.urls import path

from robustpop_site.results.routing import for_members_and_links
from robustpop_site.results.views import downloads, lottery, reading, remarks, timetables

urlpatterns = [
    *for_members_and_links("result/", reading.ResultSummary),
    *for_members_and_links("rows/", reading.PersonRows),
    *for_members_and_links("places/", reading.PlaceRows),
    *for_members_and_links("names/", reading.Names),
    *for_members_and_links("picture/", reading.Picture),
    *for_members_and_links("chances/", lottery.ChanceRows),
    *for_members_and_links("export/", downloads.Export),
    *for_members_and_links("timetable/", timetables.TimetableSummary),
    *for_members_and_links("timetable/people/", timetables.TimetablePeople),
    *for_members_and_links("timetable/places/", timetables.TimetablePlaces),
    *for_members_and_links("timetable/moves/", timetables.TimetableMoves),
    *for_members_and_links("timetable/export/", timetables.TimetableExport),
    path("verifier/", downloads.Verifier.as_view()),
    path("runs/<uuid:id>/draws/", lottery.Draws.as_view()),
    path("runs/<uuid:id>/comments/", remarks.Comments.as_view()),
    path("comments/<uuid:id>/", remarks.CommentDetail.as_view()),
    path("runs/<uuid:id>/final/", remarks.FinalMark.as_view()),
]
