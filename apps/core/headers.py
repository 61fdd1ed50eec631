"""Column headers that mean the same for every kind, in English, Czech and German."""

REF = ("ID", "Ref", "Identifier", "No", "Number", "Číslo", "Č.", "Označení", "Nr", "Kennung")
TITLE = ("Title", "Name", "Název", "Titel", "Bezeichnung")
PARENT = ("Parent", "Parent ID", "Nadřazený", "Nadřazené ID", "Übergeordnet", "Übergeordnete ID")
DESCRIPTION = ("Description", "Popis", "Beschreibung")
OWNER = ("Owner", "Responsible", "Odpovídá", "Odpovědná osoba", "Vlastník", "Verantwortlich")
DUE = ("Due", "Due date", "Deadline", "Termín", "Termin", "Fällig")
