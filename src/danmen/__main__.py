from danmen.cli import main

main()
