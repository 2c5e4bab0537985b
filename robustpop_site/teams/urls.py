from django.urls import path

from robustpop_site.teams import invitation_views, views

urlpatterns = [
    path("teams/<uuid:id>/members/", views.Members.as_view()),
    path("teams/<uuid:id>/leave/", views.Leave.as_view()),
    path("teams/<uuid:id>/hand-over/", views.HandOver.as_view()),
    path("teams/<uuid:id>/invitations/", invitation_views.Invitations.as_view()),
    path("members/<uuid:id>/", views.MemberDetail.as_view()),
    path("invitations/<uuid:id>/", invitation_views.InvitationDetail.as_view()),
    path("invitations/preview/", invitation_views.Preview.as_view()),
]
