"""A job, as the caller who waits for it sees it."""

from rest_framework import serializers

from robustpop_site.jobs.models import State, Ticket
from robustpop_site.jobs.status_message import status_message


class BackgroundJobSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    url = serializers.SerializerMethodField(help_text="GET this until the job ends, or DELETE it to give up.")
    state = serializers.ChoiceField(State.values, source="job.state")
    stage = serializers.SerializerMethodField(help_text="As for a run.")
    message = serializers.SerializerMethodField(help_text="What is happening, or why it failed.")
    created_at = serializers.DateTimeField(source="job.created_at")
    output = serializers.SerializerMethodField(help_text="Once it has finished, GET this for the answer.")

    def get_url(self, ticket: Ticket) -> str:
        return f"/api/v1/jobs/{ticket.pk}/"

    def get_stage(self, ticket: Ticket) -> str:
        return status_message(ticket.job).stage

    def get_message(self, ticket: Ticket) -> str:
        return status_message(ticket.job).message

    def get_output(self, ticket: Ticket) -> str | None:
        job = ticket.job
        if job.state != State.FINISHED:
            return None
        if not job.key:
            return f"{self.get_url(ticket)}output/"
        # A shared answer is sent only by its own route, which checks access and freshness each time.
        return f"{job.arguments['path']}?{job.arguments['query']}".removesuffix("?")
