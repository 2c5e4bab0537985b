from django.urls import path

from robustpop_site.analysis.views import matchings, questions, theory, votes
from robustpop_site.analysis.views.base import under_instance, under_run_and_link
from robustpop_site.results.routing import for_members, for_members_and_links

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
    *for_members("why-not/", questions.WhyNot),
    *for_members("why-not/names/", questions.AskableNames),
    *for_members("fragility/", questions.Fragility),
    *for_members("fragility/agents/", questions.FragileAgents),
    *for_members("theory/", theory.Theory),
    *for_members("theory/agents/", theory.TheoryAgents),
    *for_members("theory/jobs/", theory.TheoryJobs),
    *for_members("theory/groups/", theory.TheoryGroups),
    *for_members("theory/picture/", theory.TheoryPicture),
    # These two compare versions, and a round has only one.
    path("runs/<uuid:id>/theory/cases/", theory.Cases.as_view()),
    path("runs/<uuid:id>/theory/hybrids/", theory.Hybrids.as_view()),
]
