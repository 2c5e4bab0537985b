"""Comments on a result and its final mark. They are the team's own, and no link opens them."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import PageQuery, containing, paged
from robustpop_site.api.views import ApiView
from robustpop_site.jobs.offloading.base import OffloadingView
from robustpop_site.jobs.offloading.kinds import Change
from robustpop_site.results import services
from robustpop_site.results.models import COMMENT_LENGTH, Comment
from robustpop_site.runs.models import Final, Run
from robustpop_site.teams import access
from robustpop_site.teams.models import Role


class NewCommentSerializer(serializers.Serializer):
    text = serializers.CharField(max_length=COMMENT_LENGTH)


class CommentSerializer(NewCommentSerializer):
    id = serializers.UUIDField()
    author = serializers.CharField()
    created_at = serializers.DateTimeField()
    can_delete = serializers.SerializerMethodField()

    def get_can_delete(self, comment: Comment) -> bool:
        mine, role = comment.created_by_id == self.context["request"].user.pk, access.role_of(comment)
        return role == Role.OWNER or (mine and role == Role.EDITOR)


class FinalMarkSerializer(serializers.Serializer):
    run = serializers.UUIDField(source="run_id")
    author = serializers.CharField()
    created_at = serializers.DateTimeField()


class FinalSerializer(serializers.Serializer):
    final = FinalMarkSerializer(
        allow_null=True, help_text="The instance's mark, which may be on another run."
    )


class Comments(ApiView):
    @extend_schema(parameters=[PageQuery], responses=paged(CommentSerializer))
    def get(self, request: Request, id: UUID) -> Response:
        """The result's comments, oldest first."""
        run = access.get(self.user, Run, id)
        query = self.query(PageQuery)
        comments = access.visible(self.user, run.comments.select_related("created_by"))
        return self.page(comments.filter(containing(query["search"], "text")), CommentSerializer, query)

    @extend_schema(request=NewCommentSerializer, responses={201: CommentSerializer})
    def post(self, request: Request, id: UUID) -> Response:
        """Comment on a result."""
        run = access.get(self.user, Run, id, need=Role.EDITOR)
        added = services.add_comment(run=run, user=self.user, **self.body(NewCommentSerializer))
        comment = access.get(self.user, Comment, added.pk)
        return Response(CommentSerializer(comment, context={"request": request}).data, status=201)


class CommentDetail(ApiView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        """Delete a comment of your own or, as an owner, anyone's."""
        comment = access.get(self.user, Comment, id, need=Role.EDITOR)
        if comment.created_by_id != self.user.pk:
            access.require(comment, Role.OWNER)
        services.delete_comment(comment=comment)
        return Response(status=204)


class FinalMark(OffloadingView):
    job_kinds = {"PUT": Change}

    @extend_schema(responses=FinalSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Which run of this run's instance is marked as final, if any."""
        return self._show(access.get(self.user, Run, id))

    @extend_schema(request=None, responses=FinalSerializer)
    def put(self, request: Request, id: UUID) -> Response:
        """Mark this result as the instance's final allocation, in place of any other."""
        run = access.get(self.user, Run, id, need=Role.EDITOR)
        services.mark_final(run=run, user=self.user)
        return self._show(run)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        """Take the mark off this result. A mark on another result stays."""
        services.unmark_final(run=access.get(self.user, Run, id, need=Role.EDITOR), user=self.user)
        return Response(status=204)

    def _show(self, run: Run) -> Response:
        final = Final.objects.select_related("created_by").filter(instance=run.instance_id).first()
        return Response(FinalSerializer({"final": final}).data)
