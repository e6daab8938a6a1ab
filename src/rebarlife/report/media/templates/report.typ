// Lays out what outline.py gives. Its strings are only ever placed, and never evaluated.
#let report = json(bytes(sys.inputs.report))
#let (ink, muted, rule, faint) = ("#222222", "#4b5660", "#c9d0d6", "#e3e7eb").map(rgb)
#let tints = (
  met: ("#0072b2", "#ecf5fa"),
  missed: ("#d55e00", "#fdf2ea"),
  open: ("#5f6b76", "#f3f5f7"),
  warning: ("#e69f00", "#fef8ea"),
)
#let cut(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most - 1).join() + "…" } else { words }
}

#set document(title: report.name + ": " + lower(report.kind), author: report.signers.first().text)
#set text(font: "DejaVu Sans", size: 8.5pt, fill: ink, lang: "en", ligatures: false)
#set par(leading: 0.62em, spacing: 0.95em)
#set list(indent: 1pt, body-indent: 5pt, spacing: 0.8em)
#set page(
  paper: "a4",
  margin: (x: 17mm, top: 19mm, bottom: 19mm),
  header: context if here().page() > 1 {
    set text(7pt, muted)
    let facts = report.facts.filter(fact => fact.key in ("job", "revision"))
    grid(
      columns: (1fr, auto),
      gutter: 1em,
      cut(report.name, 60),
      facts.map(fact => fact.label + " " + cut(fact.text, 30)).join("  ·  "),
    )
  },
  footer: context {
    set text(6.5pt, muted)
    let number = [Page #here().page() of #counter(page).final().first()]
    grid(columns: (1fr, auto), gutter: 1em, report.colophon, number)
  },
)
#show heading.where(level: 1): set text(16pt)
#show heading.where(level: 2): it => block(
  width: 100%, above: 1.5em, below: 0.7em, sticky: true, inset: (bottom: 4pt),
  stroke: (bottom: 0.6pt + rule), text(10.5pt, it.body),
)
#show heading.where(level: 3): set text(8.5pt)
#show heading.where(level: 3): set block(above: 1.4em, below: 0.7em)
#show raw: set text(font: "DejaVu Sans Mono", size: 6.8pt)
// Boxes let a line break inside a word that is too long, and add no character to it.
#let longest-word = 28
#show regex("[!-ӿ]{" + str(longest-word + 1) + ",}"): it => {
  it.text.clusters().chunks(7).map(part => box(part.join())).join()
}
#show regex("[<>] [0-9][0-9.]*( %)?|[0-9][0-9.]* (%|mm\\b|MPa\\b)"): box

#let note(body) = text(7.3pt, muted, body)
#let banner(tint, body) = {
  let (edge, ground) = tints.at(tint).map(rgb)
  block(width: 100%, fill: ground, stroke: (left: 3pt + edge), inset: (x: 9pt, y: 8pt), body)
}

#let title-block() = {
  let cell(label, words) = [#text(6.5pt, muted, label) \ #words#sym.space.nobreak]
  let row(widths, cells) = grid(columns: widths, stroke: 0.5pt + rule, inset: 5pt, ..cells)
  let width(fact) = if fact.key in ("client", "job") { 2.4fr } else { 1fr }
  let facts = report.facts.map(fact => cell(fact.label, fact.text))
  let signers = report.signers.map(one => (cell(one.label, one.text), cell("Signature, date", "")))
  block(above: 11pt, below: 11pt, stack(
    ..if facts != () { (row(report.facts.map(width), facts),) },
    row((1fr,) * 4, signers.flatten()),
  ))
}

// A table takes the largest type in which its columns fit, and else comes in parts.
#let (sizes, gap) = ((7.8pt, 7.2pt, 6.6pt), 8pt)
#let extents(data) = range(data.headers.len()).map(column => {
  let widest(texts, ..style) = {
    let longest = texts.dedup().sorted(key: each => -each.len())
    let width(each) = measure(text(size: 10pt, ..style, each)).width / 10pt
    calc.max(0, ..longest.slice(0, calc.min(12, longest.len())).map(width))
  }
  let words(texts) = texts.map(each => each.split(" ")).flatten().map(each => cut(each, longest-word))
  let (header, cells) = ((data.headers.at(column),), data.rows.map(row => row.at(column)))
  let is-whole = column in data.numeric and column >= data.labels
  let (body, head) = (widest(cells), widest(words(header), weight: "bold"))
  // In ems. A number stays on one line, and text is not squeezed to a word a line.
  let least = if is-whole { calc.min(body, 16) } else { calc.max(widest(words(cells)), calc.min(body, 9)) }
  (
    least: calc.max(least, head) + 0.3,
    body: calc.max(body, head) + 0.3,
    all: calc.max(body, widest(header, weight: "bold")) + 0.3,
  )
})
#let span(extents, size, wish: "least") = extents.map(each => each.at(wish) * size + gap).sum()
#let shared(extents, size, room) = {
  let widths = extents.map(each => each.least * size + gap)
  for wish in ("body", "all") {
    // Those that lack least are served first, so that short cells stay on one line.
    let lack(column) = calc.max(extents.at(column).at(wish) * size + gap - widths.at(column), 0pt)
    for (served, column) in range(widths.len()).sorted(key: lack).enumerate() {
      let fair = calc.max(room - widths.sum(), 0pt) / (widths.len() - served)
      let lacking = extents.at(column).at(wish) * size + gap - widths.at(column)
      widths.at(column) += calc.min(calc.max(lacking, 0pt), fair)
    }
  }
  widths.map(width => width / 1pt * 1fr)
}
#let part-of(data, columns, extents, room) = {
  let size = sizes.slice(0, 2).find(size => span(extents, size, wish: "body") <= room)
  if size == none { size = sizes.find(size => span(extents, size) <= room) }
  if size == none { size = (room - gap * columns.len()) / extents.map(each => each.least).sum() }
  let cell(row, column) = {
    let words = row.at(column)
    if column > 0 and words in data.missed { text(rgb("#a84300"), strong(words)) } else { words }
  }
  set text(size)
  set par(leading: 0.5em)
  set table.cell(breakable: false)
  table(
    columns: shared(extents, size, room),
    align: (x, y) => (if columns.at(x) in data.numeric { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: (x: gap / 2, y: if data.rows.len() < 14 { 3.6pt } else { 3pt }),
    stroke: (_, y) => (bottom: 0.4pt + faint),
    table.header(..columns.map(column => strong(data.headers.at(column))), table.hline(stroke: 0.8pt + ink)),
    ..data.rows.map(row => columns.map(column => cell(row, column))).flatten(),
  )
}
#let room = 210mm - 2 * 17mm
#let data-table(data) = {
  if data.title != "" { heading(level: 3, outlined: false, data.title) }
  if data.rows != () {
    context {
      let all = extents(data)
      let labels = range(calc.min(data.labels, all.len()))
      let parts = (labels,)
      for column in range(labels.len(), all.len()) {
        let wanted = (..parts.last(), column).map(each => all.at(each))
        if parts.last() != labels and span(wanted, sizes.last()) > room { parts.push(labels) }
        parts.last().push(column)
      }
      for columns in parts {
        let part = part-of(data, columns, columns.map(each => all.at(each)), room)
        block(part, breakable: measure(part, width: room).height > 75mm)
      }
    }
  }
  if data.note != "" { block(above: 0.8em, note(data.note)) }
}

#let drawing(one) = {
  let spaces = "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' "
  let markup = spaces + "stroke-linejoin='round' " + one.svg.slice("<svg ".len())
  image(bytes(markup), format: "svg", width: 100%, alt: one.title)
  block(above: 4pt, note[#text(ink, strong(one.title)) #one.caption])
}
#let drawings(part, centred: false) = {
  for row in part.figures {
    let columns = if row.first().wide { (100%,) } else { (48.5%,) * row.len() }
    let figures = grid(columns: columns, gutter: 3%, align: left, ..row.map(drawing))
    block(width: 100%, breakable: false, above: 1.3em, align(if centred { center } else { left }, figures))
  }
}

#let section(part) = {
  heading(level: 2, part.title)
  for words in part.text { block(sticky: part.grids + part.figures + part.code != (), words) }
  for group in part.warnings {
    if group.title != "" { heading(level: 3, outlined: false, group.title) }
    if part.is_urgent { banner("warning", list(..group.items)) } else { list(..group.items) }
  }
  part.grids.map(data-table).join()
  drawings(part)
  if part.items != () { note(list(..part.items)) }
  for code in part.code {
    block(width: 100%, fill: rgb(tints.open.last()), inset: 7pt, raw(code.trim(at: end), block: true))
  }
}

#let page-one(part) = {
  part.text.map(par).join()
  part.grids.map(data-table).join()
  if part.actions != () {
    heading(level: 2)[What to do, and when]
    table(
      columns: (22%, 78%),
      inset: (x, _) => (left: if x == 0 { 0pt } else { 6pt }, y: 4pt),
      stroke: (_, y) => if y > 0 { (top: 0.4pt + faint) },
      ..part.actions.map(((when, what)) => (strong(when), what)).flatten(),
    )
  }
  if part.warnings != () {
    heading(level: 2)[Before you decide]
    banner("warning", list(..part.warnings))
  }
  drawings(part, centred: true)
  if part.basis != () {
    let column(each) = heading(level: 2, each.title) + text(7.5pt, list(spacing: 0.7em, ..each.items))
    let widths = (4fr, 5fr).slice(0, part.basis.len())
    block(above: 1.8em, grid(columns: widths, gutter: 14pt, ..part.basis.map(column)))
  }
  if part.pointer != "" { block(above: 1.4em, note(part.pointer)) }
}

#let front = {
  text(7.5pt, muted, tracking: 0.4pt, upper(report.kind))
  block(above: 7pt, heading(level: 1, report.name))
  // The signatures are in the title block, where they cannot be left alone on a last page.
  title-block()
  if sys.inputs.font-note != "" { block(note(sys.inputs.font-note)) }
  banner(report.outcome, text(10pt, report.verdict))
  if report.page_one != none { page-one(report.page_one) }
}
#front
// Neither a short body nor what runs over from page one gets a page to itself. Breaks that
// asked where they fall would keep the layout from settling, and the page numbers with it.
#if report.page_one != none {
  context if measure(front, width: room).height <= 297mm - 2 * 19mm { pagebreak(weak: true) }
}
#report.body.map(section).join()
#if report.appendix != () {
  let lines(part) = 14 * part.figures.len() + part.grids.map(one => one.rows.len() + 4).sum(default: 0)
  if report.body.map(lines).sum(default: 0) > 20 { pagebreak(weak: true) } else { v(2em, weak: true) }
  heading(level: 1)[Appendix]
  report.appendix.map(section).join()
}
