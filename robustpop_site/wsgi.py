"""The entry point for a WSGI server."""

import os

from django.core.wsgi import get_wsgi_application

from robustpop_site.api.chunked import with_chunked_bodies

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "robustpop_site.settings")
application = with_chunked_bodies(get_wsgi_application())
