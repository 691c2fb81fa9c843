"""The countries whose own files can be read, in the order in which each is asked."""

from finhealth_db.readers.abroad.country import Abroad
from finhealth_db.readers.belgium.country import Belgium
from finhealth_db.readers.country import Country

# Belgium comes last, since it takes any XML or JSON that is left, and says why it can't be read.
COUNTRIES: list[type[Country]] = [Abroad, Belgium]
