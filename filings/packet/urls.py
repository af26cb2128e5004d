from django.urls import URLPattern

app_name = "packet"
urlpatterns: list[URLPattern] = []
