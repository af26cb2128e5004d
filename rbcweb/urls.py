from django.urls import include, path

urlpatterns = [
    path("", include("companies.signin.urls")),
    path("", include("companies.urls")),
    path("", include("filings.urls")),
    path("", include("filings.transfer.urls")),
    path("", include("filings.modelling.urls")),
    path("", include("filings.packet.urls")),
    path("", include("filings.capital.urls")),
    path("", include("filings.review.urls")),
    path("", include("filings.api.urls")),
    path("", include("attestations.urls")),
    path("", include("studies.urls")),
]

handler400 = "core.error_pages.bad_request"
handler403 = "core.error_pages.forbidden"
handler404 = "core.error_pages.not_found"
handler500 = "core.error_pages.server_error"
