"""The PDF, the workbook and their verification: functions of a dossier and a result, with no database."""
