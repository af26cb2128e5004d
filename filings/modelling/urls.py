from django.urls import URLPattern, URLResolver, include, path

from filings.modelling.views import answers, imports, towers

app_name = "modelling"

one_import = [
    path("", imports.show, name="import"),
    path("files/", imports.files, name="files"),
    path("files/<int:file_id>/columns/", imports.mapping, name="mapping"),
    path("questions/", imports.questions, name="questions"),
    path("cancel/", imports.control_job, {"action": "cancel"}, name="cancel"),
    path("retry/", imports.control_job, {"action": "retry"}, name="retry"),
]
in_filing: list[URLPattern | URLResolver] = [
    path("pages/model-output/<int:import_id>/", include(one_import)),
    path("pages/<str:page_id>/model-output/", imports.start, name="start"),
    path("tower/", towers.show, name="tower"),
    path("tower/treaties.<str:suffix>", towers.export, name="export"),
    path("tower/edit/", towers.edit, name="edit"),
    path("tower/what-if/", towers.try_change, name="try"),
    path("tower/what-if/<int:what_if_id>/", towers.what_if, name="what_if"),
    path("tower/what-if/<int:what_if_id>/cancel/", towers.cancel_what_if, name="cancel_what_if"),
    path("tower/drafts/<str:address>/", answers.draft, name="draft"),
]
urlpatterns = [
    path("filings/<int:filing_id>/", include(in_filing)),
    path("samples/<str:peril>-years.csv", imports.sample, name="sample"),
]
