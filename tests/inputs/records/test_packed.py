from rebarlife.inputs.records.packed import Packed


def test_records_come_back_across_the_blocks():
    records = [(number, "x" * (number % 7), number / 3) for number in range(40_000)]
    packed = Packed()
    for record in records:
        packed.append(record)
    assert [packed[index] for index in range(len(packed))] == records
