from django.urls import include, path

from filings.views import certify, charts, findings, home, overview, pages, record

app_name = "filings"

in_a_filing = [
    path("", overview.overview, name="overview"),
    path("steps/<slug:name>/", overview.take_step, name="step"),
    path("no-exposure/", overview.no_exposure, name="no_exposure"),
    path("pages/", pages.first_page, name="pages"),
    path("pages/<str:page_id>/", pages.filing_page, name="page"),
    path("pages/cells/<str:address>/", record.cell, name="cell"),
    path("findings/", findings.findings, name="findings"),
    path("charts/", charts.charts, name="charts"),
    path("charts/rules/", charts.compare_rules, name="compare_rules"),
    path("history/", record.history, name="history"),
    path("certify/", certify.certify, name="certify"),
    path("receipts/<int:number>/", certify.receipt, name="receipt"),
]
urlpatterns = [
    path("", home.home, name="home"),
    path("companies/<int:company_id>/start/", home.start, name="start"),
    path("filings/<int:filing_id>/", include(in_a_filing)),
]
