from pvcost.cli import main

main()
