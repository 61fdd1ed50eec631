"""The product's settings, in a folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

os.environ["RAMSCASE_HOME"] = tempfile.mkdtemp(prefix="ramscase-test-")
atexit.register(shutil.rmtree, os.environ["RAMSCASE_HOME"], ignore_errors=True)

from ramscase.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
SEND_JOBS = False
ISOLATE_JOBS = False
