"""Leduc poker, written out from its rules."""

import pytest

import exgap

CARDS = range(6)  # two suits of three ranks


def leduc():
    lines, sets, outcomes = ['EFG 2 R "Leduc" { "1" "2" }'], [{}, {}], {}
    deals = iter(range(1, 1000))

    def leaf(won):
        number = outcomes.setdefault(won, len(outcomes) + 1)
        lines.append(f't "" {number} "" {{ {won} {-won} }}')

    def deal(cards, history, stake):
        left = [card for card in CARDS if card not in cards]
        chances = " ".join(f'"{card}" 1/{len(left)}' for card in left)
        lines.append(f'c "" {next(deals)} "" {{ {chances} }} 0')
        for card in left:
            if cards:
                bet((*cards, card), history, "", [stake, stake])
            else:
                deal((card,), history, stake)

    def bet(cards, history, moves, stakes):
        player = len(moves) % 2
        if len(moves) > 1 and moves[-1] == "c":
            if len(cards) == 2:
                return deal(cards, moves + "/", stakes[0])
            first, second = ((card // 2 == cards[2] // 2, card // 2) for card in cards[:2])
            return leaf(stakes[0] * ((first > second) - (first < second)))
        actions = "f" * (stakes[0] != stakes[1]) + "c" + "r" * (moves.count("r") < 2)
        seen = f"{cards[player]} {cards[2:]} {history}{moves}"
        number = sets[player].setdefault(seen, len(sets[player]) + 1)
        names = " ".join(f'"{action}"' for action in actions)
        lines.append(f'p "" {player + 1} {number} "{seen}" {{ {names} }} 0')
        for action in actions:
            after = list(stakes)
            after[player] = max(stakes) + (action == "r") * 2 * (len(cards) - 1)
            if action == "f":
                leaf(stakes[1] if player else -stakes[0])
            else:
                bet(cards, history, moves + action, after)

    deal((), "", 1)
    return "\n".join(lines)


def test_leduc_has_its_known_value(tmp_path):
    (tmp_path / "leduc.efg").write_text(leduc())
    solution = exgap.Solver(exgap.read(tmp_path / "leduc.efg"), tolerance=1e-10).solve()
    assert solution.status == "optimal"
    assert solution.value == pytest.approx(-0.085606424, abs=1e-8)
