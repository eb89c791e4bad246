from promsmith.cli import main

main()
