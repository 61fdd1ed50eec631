from dataclasses import dataclass, field

from tests.support.installation import Installation, Server


@dataclass
class Site:
    """The running product and its accounts, which outlive a test."""

    installation: Installation
    server: Server
    passwords: dict
    # By account, since logging in is slow by design.
    cookies: dict = field(default_factory=dict)
