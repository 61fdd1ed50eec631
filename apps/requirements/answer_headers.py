"""The headers under which a specification carries answers to itself. The first of each is ours."""

STATUS = (
    *("Supplier status", "Compliance", "Compliance status", "CbC status", "CbC"),
    *("Supplier response", "Supplier statement", "Vyjádření dodavatele", "Stellungnahme Lieferant"),
    *("Stav splnění", "Splnění", "Shoda", "Erfüllung", "Erfüllungsgrad", "Konformität"),
)
COMMENT = ("Supplier comment", "Supplier's comment", "Komentář dodavatele", "Kommentar Lieferant")
DEVIATION = ("Supplier deviation", "Deviation", "Odchylka", "Abweichung")
DECISION = ("Customer response", "Customer decision", "Vyjádření zákazníka", "Kundenentscheidung")
REPLY = ("Customer comment", "Customer's comment", "Komentář zákazníka", "Kommentar Kunde")
STAMP = ("ramscase round",)

ALL = (*STATUS, *COMMENT, *DEVIATION, *DECISION, *REPLY, *STAMP)

# The names of ReqIF's usual workflow between customer and supplier, where it has one.
IN_REQIF = {
    "status": "ReqIF-WF.SupplierStatus",
    "comment": "ReqIF-WF.SupplierComment",
    "deviation": DEVIATION[0],
    "response": "ReqIF-WF.CustomerStatus",
    "reply": "ReqIF-WF.CustomerComment",
}
