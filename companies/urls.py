from django.urls import URLPattern, URLResolver, include, path

from companies.administration import directory_views as directory
from companies.administration import loading_views as loading
from companies.administration import people_views as people
from companies.administration import site_views as site

app_name = "companies"

person = [
    path("", people.person_page, name="person"),
    path("name/", people.rename, name="rename"),
    path("roles/add/", people.grant, name="grant"),
    path(
        "company-roles/<int:role_id>/remove/",
        people.remove_role,
        {"held": "company_roles"},
        name="remove_company_role",
    ),
    path(
        "reviewer-roles/<int:role_id>/remove/",
        people.remove_role,
        {"held": "reviewer_roles"},
        name="remove_reviewer_role",
    ),
    path("invite/", people.invite_again, name="invite_again"),
    path("<slug:action>/", people.act, name="act"),
]
pages: list[URLPattern | URLResolver] = [
    path("", site.overview, name="overview"),
    path("log/", site.log_page, name="log"),
    path("settings/", site.settings_page, name="settings"),
    path("companies/", directory.company_list, name="companies"),
    path("companies/add/", directory.edit_company, name="add_company"),
    path("companies/load/", loading.upload, name="load"),
    path("companies/load/preview/", loading.preview, name="load_preview"),
    path("companies/export/", loading.export, name="export"),
    path("companies/<int:company_id>/", directory.company_page, name="company"),
    path("companies/<int:company_id>/change/", directory.edit_company, name="edit_company"),
    path("companies/<int:company_id>/domicile/", directory.change_domicile, name="domicile"),
    path("companies/<int:company_id>/people/add/", people.grant, name="add_company_person"),
    path("groups/", directory.group_list, name="groups"),
    path("groups/add/", directory.group_page, name="add_group"),
    path("groups/<int:group_id>/", directory.group_page, name="group"),
    path("states/", directory.state_list, name="states"),
    path("states/<slug:code>/", directory.state_page, name="state"),
    path("states/<slug:code>/reviewers/add/", people.grant, name="add_reviewer"),
    path("people/", people.people_list, name="people"),
    path("people/add/", people.grant, name="add_person"),
    path("people/<int:person_id>/", include(person)),
]
urlpatterns = [path("administration/", include(pages))]
