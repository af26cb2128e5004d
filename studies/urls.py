from django.urls import include, path

from studies import views

app_name = "studies"

_run = [
    path("", views.run_page, name="run"),
    path("pages/<slug:slug>/", views.run_page, name="run_page"),
    path("cancel/", views.cancel, name="cancel"),
    path("retry/", views.retry, name="retry"),
    path("repeat/", views.repeat, name="repeat"),
    path("delete/", views.delete, name="delete"),
    path("workbook/", views.workbook, name="workbook"),
    path("pdf/", views.pdf, name="pdf"),
    path("files/<int:file_id>/", views.file, name="file"),
]
urlpatterns = [
    path("studies/", views.home, name="home"),
    path("studies/new/<slug:kind>/", views.start, name="start"),
    path("studies/runs/<uuid:run_id>/", include(_run)),
    path("studies/", include("studies.underwriting.urls")),
]
