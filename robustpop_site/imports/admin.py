from django.contrib import admin

from robustpop_site.api.admin import ReadOnlyAdmin
from robustpop_site.imports.models import Upload


@admin.register(Upload)
class UploadAdmin(ReadOnlyAdmin):
    deletable = True
    list_display = ["id", "team", "created_by", "state", "updated_at"]
    list_filter = ["state"]
    exclude = ["report", "options", "save_as"]
