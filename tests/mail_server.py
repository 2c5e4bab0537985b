"""A real SMTP server on a free port of loopback, which keeps what it is given."""

import asyncio
import email.policy
import threading

from aiosmtpd.smtp import SMTP


class MailServer:
    HOST = "127.0.0.1"

    def __init__(self):
        self.messages, self.refused, self.takes_mail = [], set(), True

    def __enter__(self):
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        starting = self._loop.create_server(
            lambda: SMTP(self, hostname="test", loop=self._loop), self.HOST, 0
        )
        self._server = asyncio.run_coroutine_threadsafe(starting, self._loop).result()
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    def __exit__(self, *error):
        self._loop.call_soon_threadsafe(self._server.close)
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    @property
    def env(self):
        """The settings that point a server at it."""
        names = {"HOST": self.HOST, "PORT": self.port, "SECURITY": "none"}
        return {f"ROBUSTPOP_EMAIL_{name}": value for name, value in names.items()}

    def take(self):
        """The messages since the last call."""
        taken, self.messages = self.messages, []
        return taken

    async def handle_MAIL(self, server, session, envelope, address, options):
        if not self.takes_mail:
            return "530 Authentication required"
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refused:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"
