from django.urls import path

from robustpop_site.accounts import views

urlpatterns = [
    path("me/sign-out/", views.SignOut.as_view()),
    path("me/password/", views.Password.as_view()),
    path("tokens/", views.Tokens.as_view()),
    path("tokens/<uuid:id>/", views.TokenDetail.as_view()),
]
