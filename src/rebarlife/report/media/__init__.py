"""Tables, figures, pages, spreadsheets and the terminal. They know no analysis."""
