"""Every row is solved, or is counted as set aside."""

import pytest

import zsheet
from support import CASES, codes, run_text, says

PADS = "id,Rg,RL,dB,qty|a,50,50,3,1|b,50,50,6,2|"


def test_a_row_named_sum_is_a_pad():
    result = zsheet.run(CASES / "sheets" / "row-named-sum.csv")
    assert result["design"].id.tolist() == ["difference", "sum"]
    assert result["bom"].quantity.sum() == 6


@pytest.mark.parametrize("last", ["total,50,50,9,3", "|Suma,50,50,9,", "sum,50,,6,", "Total,,75,,"])
def test_a_row_with_a_requirement_is_never_a_total(last, tmp_path):
    assert len(run_text(tmp_path, PADS + last)["design"]) == 3


@pytest.mark.parametrize("last", ["Total,,,,3", "TOTAL:,,,9,3", "Summe,,,9,"])
def test_a_total_is_set_aside_and_kept(last, tmp_path):
    result = run_text(tmp_path, PADS + last)
    assert result["design"].id.tolist() == ["a", "b"] and result["remarks"].row.tolist() == [4]


def test_a_row_that_may_be_either_is_solved_and_pointed_out(tmp_path):
    result = run_text(tmp_path, PADS + "Total,100,100,9,3")
    assert len(result["design"]) == 3 and result["problems"].row.tolist() == [4]
    assert codes(result) == ["row-may-be-total"]
    assert run_text(tmp_path, PADS + "Total,50,50,9,3")["problems"].empty


def test_the_sums_of_many_rows_are_a_total(tmp_path):
    result = run_text(tmp_path, PADS + "c,75,18-j42,9,|Total,175,100,18,3")
    assert result["design"].id.tolist() == ["a", "b", "c"] and len(result["remarks"]) == 1


def test_options_can_complete_a_rows_requirement(tmp_path):
    assert len(run_text(tmp_path, "id,dB|a,3|b,6|sum,10", impedance=50)["design"]) == 3
    circuits = "circuit,qty|shunt 100R > series 68R,1||shunt 150R > series 39R > shunt 150R,"
    assert len(run_text(tmp_path, circuits, rg=50, rl=50)["design"]) == 2


def test_a_table_above_the_one_that_is_solved_is_pointed_out(tmp_path):
    result = run_text(tmp_path, "Rg,RL,dB|50,50,3||Rg,RL,dB,network|50,50,6,t")
    assert says(result["problems"].message[0], "second-table", other=1, solved=4)


@pytest.mark.parametrize("length", [32_768, 300_000])
@pytest.mark.parametrize("line", ["{},50,50,3,", "a,{},50,3,", "a,50,50,3,{}"])
def test_a_cell_over_the_limit_fails_only_its_row(length, line, tmp_path):
    text = "id,Rg,RL,dB,note|b,50,50,3,|" + line.format("5" * length) + "|c,50,50,6,"
    result = run_text(tmp_path, text)
    assert result["design"].row_status.tolist() == ["ok", "error", "ok"]
    assert says(result["design"].row_message[1], "cell-too-long", most=32_767)
    result.save(tmp_path / "out.csv")
    assert "5" * length in (tmp_path / "out.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"])
def test_a_stray_byte_is_named_and_the_rest_is_utf_8(mark, tmp_path):
    path = tmp_path / "pads.csv"
    path.write_bytes(mark + (CASES / "sheets" / "stray-byte.csv").read_bytes())
    result = zsheet.run(path)
    assert result["design"].id.tolist() == ["Café", "b", "Suë"]
    assert "error" not in result["design"].row_status.tolist()
    assert says(result["problems"].message[0], "mixed-encoding", line=4, file="pads.csv")
