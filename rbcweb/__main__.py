from rbcweb.cli import main

raise SystemExit(main())
