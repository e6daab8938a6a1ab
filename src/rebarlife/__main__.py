from rebarlife.cli import program

program()
