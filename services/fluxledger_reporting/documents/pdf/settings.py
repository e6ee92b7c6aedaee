"""What an operator can set about documents, in `FLUXLEDGER_*` environment variables."""

from pydantic import DirectoryPath, FilePath, SecretStr
from pydantic_settings import BaseSettings

from fluxledger_kit.settings import Settings


class DocumentSettings(BaseSettings):
    model_config = Settings.model_config

    #: A PKCS#12 file, or a PEM file with the certificate first and then its chain.
    signing_certificate: FilePath | None = None
    #: The PEM private key, where the certificate's file does not hold it.
    signing_key: FilePath | None = None
    signing_passphrase: SecretStr | None = None
    #: The certificates of the authorities whose signers a verification trusts.
    trusted_roots: FilePath | None = None
    #: Fonts for scripts that the bundled ones lack.
    report_fonts_dir: DirectoryPath | None = None
