from django.urls import path

from robustpop_site.analysis.views import matchings, questions, theory, votes
from robustpop_site.analysis.views.base import under_instance, under_run_and_link
from robustpop_site.results.routing import for_members_and_links

VOTES = {"votes/": votes.Votes, "votes/voters/": votes.Voters, "votes/chains/": votes.Chains}

urlpatterns = [
    *(under_instance(route, view) for route, view in VOTES.items()),
    *(pattern for route, view in VOTES.items() for pattern in under_run_and_link(route, view)),
    under_instance("matchings/", matchings.SavableMatchings),
    under_instance("matchings/rows/", matchings.Assignments),
    under_instance("matchings/check/", matchings.DraftCheck),
    under_instance("matrix/", matchings.Matrix),
    path("matchings/<uuid:id>/", matchings.SavedMatchingDetail.as_view()),
    *under_run_and_link("matchings/", matchings.Matchings),
    *for_members_and_links("analysis/", questions.Analysed),
    path("runs/<uuid:id>/why-not/", questions.WhyNot.as_view()),
    path("runs/<uuid:id>/why-not/names/", questions.AskableNames.as_view()),
    path("runs/<uuid:id>/fragility/", questions.Fragility.as_view()),
    path("runs/<uuid:id>/fragility/agents/", questions.FragileAgents.as_view()),
    path("runs/<uuid:id>/theory/", theory.Theory.as_view()),
    path("runs/<uuid:id>/theory/agents/", theory.TheoryAgents.as_view()),
    path("runs/<uuid:id>/theory/jobs/", theory.TheoryJobs.as_view()),
    path("runs/<uuid:id>/theory/groups/", theory.TheoryGroups.as_view()),
    path("runs/<uuid:id>/theory/picture/", theory.TheoryPicture.as_view()),
    path("runs/<uuid:id>/theory/cases/", theory.Cases.as_view()),
    path("runs/<uuid:id>/theory/hybrids/", theory.Hybrids.as_view()),
]
