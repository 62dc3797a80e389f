import re

from playwright.sync_api import expect

from tests.files.workbooks import rows_of, xlsx

A_RUN = 120_000  # milliseconds


def test_from_an_empty_installation_to_a_plan_by_workbook(page_as, nurse, tmp_path):
    page, file = page_as(nurse), tmp_path / "Ergorota template.xlsx"
    page.goto("/")
    page.get_by_role("link", name="Import a spreadsheet").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the template").click()
    sheets = rows_of(download.value.path().read_bytes())
    sheets["Stations"] += [["Press"], ["Packing"], ["Paint"]]
    sheets["Workers"] += [["007", "Ana García"], ["012", "Ana García"], ["113", "Jürgen Müller", "", "Pres"]]
    sheets["Limitations"] += [["012", "", "01/02/2020", "", "", "", "Paint"]]
    file.write_bytes(xlsx(**sheets))

    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("1 February 2020").check()
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_role("row").last).to_contain_text(
        re.compile(r'Workers.*D \(Barred.*Did you mean "Press"', re.DOTALL)
    )

    sheets["Workers"][-1][-1] = "Press"
    file.write_bytes(xlsx(**sheets))
    page.get_by_label("The corrected file").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("1 February 2020").check()
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_text("3 stations added, 3 workers added")).to_be_visible()
    page.get_by_label("Name of the new line").fill("Assembly")
    page.get_by_role("button", name="Import", exact=True).click()

    expect(page.get_by_role("status")).to_contain_text("Imported into Assembly")
    page.get_by_role("link", name="Plan the rotation").first.click()
    page.get_by_role("button", name="Plan the rotation").click()
    page.wait_for_url(re.compile(r"/plans/\d+$"), timeout=A_RUN)
    rows = page.locator("#grid tbody tr")
    expect(rows).to_have_count(3)
    expect(rows.filter(has_text="007")).to_contain_text(re.compile("Press|Packing|Paint"))
    expect(rows.filter(has_text="012")).not_to_contain_text("Paint")
    expect(rows.filter(has_text="Müller")).not_to_contain_text("Press")
