from afrr_site.cli import main

main()
