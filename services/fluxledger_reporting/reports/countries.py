"""Countries whose everyday names the Climate Action Data Trust does not take."""

import re
import unicodedata

#: As its nodes spell each, with what people write.
_EVERYDAY_NAMES = {
    "Brunei Darussalam": ["Brunei"],
    "Cabo Verde": ["Cape Verde"],
    "Congo": ["Republic of the Congo", "Congo-Brazzaville"],
    "Cote d'Ivoire": ["Ivory Coast"],
    "Czech Republic": ["Czechia"],
    "Democratic People's Republic of Korea": ["North Korea"],
    "Democratic Republic of Congo": ["Democratic Republic of the Congo", "DR Congo", "DRC"],
    "Equatorial New Guinea": ["Equatorial Guinea"],
    "Hong Kong S.A.R.": ["Hong Kong"],
    "Lao People's Democratic Republic": ["Laos", "Lao PDR"],
    "Macau S.A.R.": ["Macau", "Macao"],
    "Myanmar": ["Burma"],
    "Republic of Korea": ["South Korea"],
    "Russian Federation": ["Russia"],
    "Sao Tome and Principe": [],
    "St. Kitts and Nevis": ["Saint Kitts and Nevis"],
    "St. Lucia": ["Saint Lucia"],
    "St. Vincent and the Grenadines": ["Saint Vincent and the Grenadines"],
    "State of Palestine": ["Palestine"],
    "Timor-Leste": ["East Timor"],
    "Turkey": ["Türkiye"],
    "United Arab Emirates": ["UAE"],
    "United Republic of Tanzania": ["Tanzania"],
    "United States of America": ["United States", "USA", "US"],
    "Venezuela (Bolivarian Republic of)": ["Venezuela"],
    "Viet Nam": ["Vietnam"],
}


def _letters(name: str) -> str:
    return re.sub("[^a-z]", "", unicodedata.normalize("NFKD", name.casefold()))


_LISTED = {_letters(name): listed for listed, names in _EVERYDAY_NAMES.items() for name in (listed, *names)}


def listed_country(name: str) -> str:
    """Any other name is left as it is: the list itself is the node's, and changes."""
    return _LISTED.get(_letters(name), name)
