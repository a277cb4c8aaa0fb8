import os
import secrets

# With a token at hand, Ray does not write one in the home folder.
os.environ["RAY_AUTH_TOKEN"] = secrets.token_hex(32)
