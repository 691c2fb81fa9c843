from finhealth_db.cli import main

main()
