from django.urls import path

from filings.packet import views

app_name = "packet"
urlpatterns = [
    path("filings/<int:filing_id>/packet/", views.page, name="page"),
    path("filings/<int:filing_id>/packet/download/", views.download, name="download"),
    path("check-a-packet/", views.check, name="check"),
]
