from django.urls import include, path

from filings.transfer import views

app_name = "transfer"

in_a_filing = [
    path("", views.files, name="files"),
    path("export.<slug:suffix>", views.export_file, name="export"),
    path("upload/", views.upload, name="upload"),
    path("last-year/", views.last_year, name="last_year"),
    path("imports/<int:import_id>/", views.preview, name="preview"),
    path("imports/<int:import_id>/undo/", views.undo, name="undo"),
]
urlpatterns = [path("filings/<int:filing_id>/files/", include(in_a_filing))]
