from fluxledger_cli.main import main

main()
