from django.urls import path

from robustpop_site.results.routing import both
from robustpop_site.results.views import downloads, reading, remarks

urlpatterns = [
    *both("result/", reading.ResultSummary),
    *both("rows/", reading.PersonRows),
    *both("places/", reading.PlaceRows),
    *both("names/", reading.Names),
    *both("picture/", reading.Picture),
    *both("export/", downloads.Export),
    path("runs/<uuid:id>/comments/", remarks.Comments.as_view()),
    path("comments/<uuid:id>/", remarks.CommentDetail.as_view()),
    path("runs/<uuid:id>/final/", remarks.FinalMark.as_view()),
]
