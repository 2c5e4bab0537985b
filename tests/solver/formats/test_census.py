import pytest

from solver import InputError
from solver.formats import Limits, Source, read, tables

PEOPLE = range(400)
TABLES = {
    "choices": "Name,1st choice,2nd choice,3rd choice\n" + "".join(f"P{k},A,B,C\n" for k in PEOPLE),
    "grid": "Name,Rank [A],Rank [B],Rank [C],Rank [D]\n" + "".join(f"P{k},1,3,,2\n" for k in PEOPLE),
    "long": "Name,Project,Rank\n"
    + "".join(f"P{k},{job},{r}\n" for k in PEOPLE for r, job in enumerate("ABC", 1)),
    "cell": "Name,Ranking\n" + "".join(f"P{k},A;B;C;\n" for k in PEOPLE),
}


@pytest.mark.parametrize("layout", TABLES)
def test_a_table_at_the_limit_is_read_and_one_past_it_is_never_loaded(layout, monkeypatch):
    source = Source.from_text(TABLES[layout], "form.csv")
    assert read(source, limits=Limits(pairs=1200)).instance.pairs == 1200
    monkeypatch.setattr(tables, "open_sheets", lambda *_: pytest.fail("the table was loaded"))
    with pytest.raises(InputError, match=r"form.csv, line \d+: more than the limit of 1,199 listed pairs"):
        read(source, limits=Limits(pairs=1199))
