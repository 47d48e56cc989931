from support.studies import results, write_tables

from salmonpva import api


def warned(folder, rows):
    data = write_tables(folder, escapement="population,year,natural\n" + rows.replace(" ", "\n"))
    notes = results({"data": data, "analyses": {}}, api.reconstruct)["notes"]
    return set(notes[notes.message.str.contains("correct the spelling")].population)


def test_a_slip_that_splits_a_population_in_two_is_warned_of(tmp_path):
    rows = "McKenzie,2000,5 McKenzie.,2001,6 McKenzie,2002,7 Sandy,2003,8"
    assert warned(tmp_path, rows) == {"McKenzie", "McKenzie."}


def test_near_names_that_share_a_year_or_differ_in_digits_are_left_alone(tmp_path):
    rows = "McKenzie,2000,5 McKenzies,2000,6 Tributary1,2001,7 Tributary2,2002,8"
    assert not warned(tmp_path, rows)
