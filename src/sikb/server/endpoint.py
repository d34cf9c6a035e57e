"""``/sparql``: the query operation of the SPARQL 1.1 Protocol."""

import asyncio
from urllib.parse import parse_qs, quote

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import RedirectResponse, Response

from sikb.rdf.facts import Facts, tagged
from sikb.rdf.ns import RDF, RDFS, SIFN, Namespace
from sikb.server import limits, negotiation
from sikb.server.dataset import SD
from sikb.server.descriptions import HTML, rdf_response
from sikb.server.negotiation import GRAPH_FORMATS, RESULT_FORMATS
from sikb.server.pool import Pool
from sikb.server.worker import Job
from sikb.sparql.text import FUNCTIONS

_FORMAT = Namespace("http://www.w3.org/ns/formats/")
_FORMATS = [f"SPARQL_Results_{name}" for name in ("JSON", "XML", "CSV", "TSV")]
_FORMATS += ["Turtle", "N-Triples", "JSON-LD", "RDF_XML"]
_READ_ONLY = "this endpoint is read-only. Send a query."
_NOTICE = "Sikb-Notice"
_PLAIN_IN_HEADER = " :;'()/#<>=?*+^"
_VARY = {"Vary": "Accept"}


class Endpoint:
    def __init__(self, pool: Pool) -> None:
        self._pool = pool

    async def answer(self, request: Request) -> Response:
        fields = await _fields(request)
        accept = ",".join(request.headers.getlist("accept"))
        if "update" in fields:
            raise HTTPException(400, _READ_ONLY)
        if not fields and request.method != "POST":
            return self._about(request, accept)
        if len(fields.get("query", ())) != 1:
            raise HTTPException(400, "send exactly one query, in the parameter `query`.")
        job = Job(
            fields["query"][0],
            [iri for iri in fields.get("default-graph-uri", ()) if iri],
            [iri for iri in fields.get("named-graph-uri", ()) if iri],
            _format(accept, RESULT_FORMATS),
            _format(accept, GRAPH_FORMATS),
        )
        asking = asyncio.create_task(self._pool.ask(job))
        leaving = asyncio.ensure_future(request.receive())  # Only a hang-up can still come.
        try:
            await asyncio.wait((asking, leaving), return_when=asyncio.FIRST_COMPLETED)
            if not asking.done():
                return Response(status_code=400)
        finally:
            asking.cancel()
            leaving.cancel()
        reply = asking.result()
        response = Response(reply.body, reply.status, _VARY, reply.media_type)
        for notice in reply.notices:
            response.headers.append(_NOTICE, quote(notice[:300], safe=_PLAIN_IN_HEADER))
        if reply.notices:
            response.headers["Access-Control-Expose-Headers"] = _NOTICE
        return response

    def _about(self, request: Request, accept: str) -> Response:
        """The service description, or the query page for a browser."""
        media_type = negotiation.media_type(accept, [*GRAPH_FORMATS, HTML])
        if media_type == HTML:
            return RedirectResponse("query.html", 303, _VARY)
        url = quote(str(request.url.replace(query="")), safe=":/[]")
        comment = (
            f"Read-only, without SERVICE. A query is limited to {self._pool.seconds:g} s, "
            f"a request to {limits.REQUEST_BYTES >> 10} KiB "
            f"and a result to {limits.RESULT_BYTES >> 20} MiB."
        )
        description = Facts()
        description.update(
            [
                (url, RDF.type, SD.Service),
                (url, SD.endpoint, url),
                (url, SD.supportedLanguage, SD.SPARQL11Query),
                *((url, SD.resultFormat, _FORMAT + name) for name in _FORMATS),
                *((url, SD.extensionFunction, SIFN + name) for name in FUNCTIONS),
                (url, RDFS.comment, tagged(comment, "en")),
                *request.app.state.dataset(url),
            ]
        )
        try:
            return rdf_response(description, media_type)
        except ValueError:
            raise HTTPException(400, "the Host header is malformed.") from None


def _format(accept: str, formats: dict[str, str]) -> tuple[str, str] | None:
    media_type = negotiation.media_type(accept, formats)
    return (media_type, formats[media_type]) if media_type else None


async def _fields(request: Request) -> dict[str, list[str]]:
    """The parameters, whichever of the protocol's three ways they came by."""
    encoded, body = request.scope["query_string"], await _body(request)
    content_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    try:
        if request.method == "POST":
            if content_type == "application/x-www-form-urlencoded":
                encoded += b"&" + body
            elif content_type == "application/sparql-query":
                encoded += b"&query=" + quote(body.decode("utf-8-sig")).encode()
            elif content_type == "application/sparql-update":
                raise HTTPException(400, _READ_ONLY)
            else:
                types = "application/sparql-query or application/x-www-form-urlencoded"
                raise HTTPException(415, f"send the query as {types}.")
        return parse_qs(encoded.decode(), keep_blank_values=True, errors="strict")
    except UnicodeError:
        raise HTTPException(400, "the request is not UTF-8. Encode it so.") from None


async def _body(request: Request) -> bytes:
    too_large = f"the request is over the limit of {limits.REQUEST_BYTES >> 10} KiB. Shorten it."
    room = limits.REQUEST_BYTES - len(request.scope["query_string"])
    body = bytearray()
    if room < 0:
        raise HTTPException(414, too_large)
    try:
        async with asyncio.timeout(limits.REQUEST_SECONDS):
            async for chunk in request.stream():
                body += chunk
                if len(body) > room:
                    raise HTTPException(413, too_large)
    except (TimeoutError, ClientDisconnect):
        late = f"the request did not arrive whole in {limits.REQUEST_SECONDS} s. Send it again."
        raise HTTPException(408, late) from None
    return bytes(body)
