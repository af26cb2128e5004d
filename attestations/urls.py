from django.urls import path

from attestations.attachments import views as attachments
from attestations.groups import views as groups
from attestations.permissions import evidence_views as evidence
from attestations.permissions import panels
from attestations.permissions import views as permissions

FILING = "filings/<int:filing_id>/"
PERMISSION = "own-models/<int:permission_id>/"

app_name = "attestations"
urlpatterns = [
    path(FILING + "attachments/<int:file_id>/", attachments.download, name="attachment"),
    path(FILING + "attach/<address>/", attachments.attach, name="attach"),
    path(FILING + "attach/<address>/<int:file_id>/remove/", attachments.detach, name="detach"),
    path(FILING + "group-answer/", groups.group_answer, name="group_answer"),
    path(FILING + "group-answer/files/<int:file_id>/", groups.download, name="group_file"),
    path(FILING + "own-models/", panels.own_models, name="own_models"),
    path("own-models/", permissions.permissions, name="permissions"),
    path("own-models/ask/<int:company_id>/", permissions.ask, name="ask"),
    path(PERMISSION, permissions.permission_page, name="permission"),
    path(PERMISSION + "evidence/", evidence.evidence, name="evidence"),
    path(PERMISSION + "evidence/<int:file_id>/", evidence.download, name="evidence_file"),
    path(PERMISSION + "renew/", evidence.renew, name="renew"),
    path(PERMISSION + "steps/<slug:name>/", permissions.step, name="step"),
]
