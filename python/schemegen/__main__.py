from ._home import main

main()
