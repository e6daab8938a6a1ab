"""The command `monitor`."""

import rebarlife
from rebarlife.cli import options, table_options


def monitor(
    case: options.CaseFile,
    assignments: options.Assignments = None,
    sheet: table_options.Sheet = None,
    columns: table_options.Columns = None,
    column_units: table_options.ColumnUnits = None,
    ignore: table_options.Ignore = None,
    decimal: table_options.Decimal = None,
    dates: table_options.Dates = None,
    built: table_options.Built = None,
    report: options.Report = None,
    output: options.Output = None,
    as_json: options.Json = False,
) -> None:
    """Follow cracks or bond: remaining life, and when to repair."""
    from rebarlife.cli.running import Outputs, progress_bar, read_case

    how = table_options.gather(sheet, columns, column_units, decimal, dates, built, ignore=ignore)
    loaded = read_case(case, assignments)
    outputs = Outputs(report, output, loaded)
    with progress_bar() as progress:
        result = rebarlife.monitor(loaded, options=how, progress=progress)
    outputs.show_and_write(result, as_json=as_json)
