"""One session from start to end, with an independent client that checks the protocol."""

import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from tests.server.driver import COMMAND

URI = "file:///project/a%20b.slint"
TEXT = 'input s: string\r\nassert s == "😀\\t"; t := reverse(s)\r\n'


@pytest_lsp.fixture(config=ClientServerConfig(server_command=[*COMMAND, "lsp"]))
async def client(lsp_client: LanguageClient):
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    capabilities = client_capabilities("visual-studio-code")
    await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities))
    yield
    await lsp_client.shutdown_session()


async def diagnostics(client, version, codes):
    while True:
        params = await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        if params.version == version and [found.code for found in params.diagnostics] == codes:
            return params.diagnostics


async def test_open_edit_save_hover(client):
    document = types.TextDocumentIdentifier(URI)

    def change(version, text):
        identifier = types.VersionedTextDocumentIdentifier(version, URI)
        whole = types.TextDocumentContentChangeWholeDocument(text)
        client.text_document_did_change(types.DidChangeTextDocumentParams(identifier, [whole]))

    async def hover():
        params = types.HoverParams(document, types.Position(1, 20))
        return (await client.text_document_hover_async(params)).contents.value

    item = types.TextDocumentItem(URI, "sl-int", 1, TEXT + "prove t == s")
    client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    await diagnostics(client, 1, ["refuted"])
    assert 't: string = "\\t😀"' in await hover()

    change(2, TEXT + "t := s")
    [mistake] = await diagnostics(client, 2, ["ssa-reassigned"])
    assert mistake.related_information[0].location.range.start == types.Position(1, 20)
    assert "😀" not in await hover()

    change(3, TEXT + "assert length(t) == 3")
    client.text_document_did_save(types.DidSaveTextDocumentParams(document))
    [clash] = await diagnostics(client, 3, ["infeasible"])
    assert clash.range.start.line == 2
