"""The table of released modules and names that have moved. `_moved` makes them work."""

MODULES = {
    "solver.budget": "solver.methods.budget",
    "solver.compiling": "solver._compiled.numba_bridge",
    "solver.differences": "solver.editing.differences",
    "solver.documents": "solver.model.json_form",
    "solver.edits": "solver.editing.edits",
    "solver.explain.deciding": "solver.explain.existence",
    "solver.explain.sliding": "solver.explain.fragility_analysis",
    "solver.explain.standing": "solver.explain.vote_matrix",
    "solver.formats.tables.census": "solver.formats.tables.size_precheck",
    "solver.formats.tables.long": "solver.formats.tables.layouts.long",
    "solver.formats.tables.mapping": "solver.formats.tables.roles",
    "solver.formats.tables.written": "solver.formats.tables.cell_parsing",
    "solver.generate": "solver.examples.generator",
    "solver.goals.blame": "solver.goals.minimal_conflict",
    "solver.goals.outcome": "solver.goals.search_result",
    "solver.instance": "solver.model.instance",
    "solver.kernel": "solver._compiled.kernel",
    "solver.lists": "solver.graph.lists",
    "solver.lookup": "solver.model.name_lookup",
    "solver.market": "solver.model.market",
    "solver.methods.raising": "solver.methods.level_search",
    "solver.networks": "solver.model.networkx_form",
    "solver.reasons": "solver.solving.reasons",
    "solver.solution": "solver.solving.solution",
    "solver.storage": "solver.model.storage",
}
"""A module's old path, and its path now."""

NAMES = {
    "solver.checking.certificates": {"wishes": "agent_votes"},
    "solver.explain.common": {"counted": "solver.wording:counted", "joined": "solver.wording:joined"},
    "solver.formats.report": {"Session": "ReadContext"},
    "solver.formats.tables.cell_parsing": {"COUNTED": "solver.formats.typed_lines:COUNTED"},
    "solver.formats.tables.delimited": {"MOST_COLUMNS": "solver.formats.tables.sheet:MOST_COLUMNS"},
    "solver.formats.tables.layouts": {
        "choice_blocks": "solver.formats.tables.layouts.choices:choice_blocks",
        "domain": "solver.formats.tables.layouts.candidate:domain",
        "one_cell": "solver.formats.tables.layouts.cell:propose",
        "plain_grid": "solver.formats.tables.layouts.grid:plain_grid",
        "question_grids": "solver.formats.tables.layouts.grid:question_grids",
        "rows_look_ranked": "solver.formats.tables.layouts.grid:rows_look_ranked",
        "shared_values": "solver.formats.tables.layouts.choices:shared_values",
    },
    "solver.formats.tables.people": {
        "find_identity": "solver.formats.tables.identity:find_identity",
        "first_free_column": "solver.formats.tables.identity:first_free_column",
        "is_email": "solver.formats.tables.identity:is_email",
        "role_of": "solver.formats.tables.identity:role_of",
    },
    "solver.formats.tables.roles": {
        "Mapping": "ColumnRoles",
        "candidates": "solver.formats.tables.proposals:candidates",
        "find_mapping": "solver.formats.tables.comparison:find_roles",
    },
    "solver.goals.minimal_conflict": {"Blame": "MinimalConflict"},
    "solver.goals.search_result": {"Outcome": "SearchResult"},
    "solver.methods.gale_shapley": {"EMPTY": "solver.methods.deferred_acceptance.seat_heaps:EMPTY"},
    "solver.methods.baselines": {"baseline": "solver:baseline"},
    "solver.methods.levels": {"Admission.may_rest": "may_be_unmatched"},
    "solver.methods.task": {
        "Seats": "solver.model.tree:OptionTree",
        "Task.may_rest": "may_be_unmatched",
        "Task.seats": "tree",
        "Task.twins": "pair_index_by_version",
    },
    "solver.model.instance": {
        "INDIFFERENT_JOBS": "solver.model.instance_data:INDIFFERENT_JOBS",
        "MODELS": "solver.model.instance_data:MODELS",
        "ONE_SIDED": "solver.model.instance_data:ONE_SIDED",
        "TWO_SIDED": "solver.model.instance_data:TWO_SIDED",
        "Ranking": "solver.model.instance_data:Ranking",
        "index_of": "solver.model.instance_data:index_of",
        "named_ranking": "solver.model.instance_data:named_ranking",
    },
    "solver.model.json_form": {
        "InstanceDocument": "solver.model.json_document:InstanceDocument",
        "from_document": "solver:Instance.from_dict",
        "to_document": "solver.model.json_document:to_document",
    },
    "solver.model.networkx_form": {"from_graph": "solver:Instance.from_networkx"},
    "solver.model.storage": {"unpack": "solver:Instance.from_bytes"},
    "solver.reports.spreadsheets": {
        name: f"solver.spreadsheet:{name}" for name in ("FORMULA_STARTS", "SHEET_ROWS", "WIDTH_SAMPLE")
    },
    "solver.reports.wording": {"ordinal": "solver.wording:ordinal"},
    "solver.solving.reasons": {"NAMED": "solver.solving.reason_wording:NAMED"},
    "solver.search.conditions": {"require_stable": "solver.search.two_sided:require_stable"},
    "solver.solving": {"INTERIM_SECONDS": "solver.solving.fallback:INTERIM_SECONDS"},
}
"""For a module by its path now, each old name and its place now: in that module, or as `module:name`.

A key of the form `Class.attribute` gives the attribute's new name.
"""
