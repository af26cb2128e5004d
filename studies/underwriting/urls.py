from django.urls import path

from studies.underwriting import views

urlpatterns = [
    path("runs/<uuid:run_id>/save/", views.save_set, name="save_set"),
    path("examples/schedule-p.csv", views.schedule_p_example, name="schedule_p_example"),
    path("examples/companies.csv", views.company_list_example, name="company_list_example"),
]
