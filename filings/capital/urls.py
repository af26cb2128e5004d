from django.urls import path

from filings.capital import views

app_name = "capital"
urlpatterns = [
    path("filings/<int:filing_id>/capital/", views.position, name="position"),
    path("filings/<int:filing_id>/capital/factors/", views.use_factors, name="use_factors"),
    path("filings/<int:filing_id>/capital/clear/", views.clear, name="clear"),
    path("factor-sets/", views.sets, name="sets"),
    path("factor-sets/load/", views.load, name="load"),
    path("factor-sets/<slug:key>/", views.one_set, name="set"),
    path("factor-sets/<slug:key>/file/", views.set_file, name="set_file"),
    path("factor-sets/<slug:key>/status/", views.change_set, name="change_set"),
]
