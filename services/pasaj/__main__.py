from pasaj.cli.main import main

main()
