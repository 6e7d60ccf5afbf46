"""The Excel add-in, the LibreOffice Calc bridge, and the doctor that checks them."""
