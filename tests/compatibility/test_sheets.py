"""Spreadsheets refer to a column by its place, so new ones go after the released ones."""

import rebarlife


def test_the_columns_of_a_comparison_keep_their_places():
    released = (
        "approach, scope, limit_state, pf, pf_error, pf_upper, beta, target_pf, meets_target, "
        "converged, service_life (years), mean_age (years), cov_age, caveat"
    )
    case = rebarlife.Case.from_text(rebarlife.example("tunnel-segment-cracked"))
    frame = rebarlife.compare(case, samples=256).to_frame("Approaches")
    assert ", ".join(frame.columns[:14]) == released
    assert frame["governs"].tolist() == [True] * len(frame)
