from django.urls import path

from filings.review.views import changes, comments, desk, wording

app_name = "review"
urlpatterns = [
    path("desk/", desk.desk_page, name="desk"),
    path("desk/export.csv", desk.export_desk, {"kind": "csv"}, name="desk_csv"),
    path("desk/export.xlsx", desk.export_desk, {"kind": "xlsx"}, name="desk_xlsx"),
    path("desk/assign/", desk.assign_companies, name="assign"),
    path("desk/state/", desk.state_page, name="state"),
    path("filings/<int:filing_id>/changes/", changes.changes, name="changes"),
    path("filings/<int:filing_id>/share/", changes.share, name="share"),
    path("filings/<int:filing_id>/comments/", comments.comments_page, name="comments"),
    path("filings/<int:filing_id>/comments/new/", comments.open_thread, name="open_thread"),
    path(
        "filings/<int:filing_id>/comments/<int:thread_id>/",
        comments.answer_thread,
        name="answer_thread",
    ),
    path("certification/", wording.wordings, name="wordings"),
    path("certification/<int:wording_id>/", wording.wordings, name="wording"),
    path("certification/<int:wording_id>/remove/", wording.remove, name="remove_wording"),
]
