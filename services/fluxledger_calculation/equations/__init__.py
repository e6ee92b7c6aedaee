"""How an equation is declared, evaluated, recorded and printed. It knows no methodology."""
