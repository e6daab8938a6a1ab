from rebarlife.cli import main

main()
