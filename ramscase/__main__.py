from ramscase.cli import main

main(prog_name="ramscase")
