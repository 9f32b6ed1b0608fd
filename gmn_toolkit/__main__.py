from gmn_toolkit.cli import main

main()
