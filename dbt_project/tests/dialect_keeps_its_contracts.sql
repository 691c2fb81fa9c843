-- What macros/dialects/contracts.sql promises, and what our models expect of the functions that they call directly.
-- It reads no table. To see which checks fail: dbt show --select dialect_keeps_its_contracts --output json
{% set awkward = "it's \\ \"${x}\" $$ /* é" %}
{% set document = '{"n": 1.5, "t": "2", "q": "it\'s", "z": null, "o": {"years": [2019, 2021], "w": ["a", "b c"]}}' %}
{% set amounts = '{"8021": 0.25, "8022": 2, "9021": 4}' %}
{% set steps = array_of([typed(1, 'double'), typed(2, 'double'), typed(2, 'double'), typed(5, 'double')]) %}
{% set by_word = json_of_pairs('word', json_object(["'n', n"])) %}

{# Each check is a name, an expression and the value that it must have. #}
{% set of_one_row = [
    ('double has 8 bytes', typed(16777217, 'double') ~ ' - 16777216', 1),
    ('NaN is no amount', typed("'NaN'", 'amount'), 'null'),
    ('session_setting', session_setting('never_set'), 'null'),
    ('as_decimal keeps cents', as_decimal('large') ~ ' - 123456789012', 0.34),
    ('as_decimal keeps nine decimals', as_decimal('speck') ~ ' * 1000000000', 1),
    ('as_decimal holds 1e15', as_decimal(typed('1e15', 'double')) ~ ' - 999999999999999', 1),
    ('as_decimal adds exactly', as_decimal('tenth') ~ ' * 3 - ' ~ as_decimal(typed(0.3, 'double')), 0),
    ('as_decimal of NULL', as_decimal('no_number'), 'null'),
    ('at_least', at_least('tenth', 2), 2),
    ('at_least of NULL', at_least('no_number', 2), 'null'),
    ('at_least with no bound', at_least('tenth', 'no_number'), 'null'),
    ('at_most', at_most('large', 2), 2),
    ('at_most of NULL', at_most('no_number', 2), 'null'),
    ('at_most with no bound', at_most('tenth', 'no_number'), 'null'),
    ('quotient', quotient(19, 10), 1),
    ('quotient rounds towards zero', quotient(-19, 10), -1),
    ('filing_key follows the date', filing_key('word', 'day') ~ ' = ' ~ filing_key('word', 'leap_day'), 'false'),
    ('filing_key follows the company', filing_key('word', 'day') ~ ' = ' ~ filing_key("'b'", 'day'), 'false'),
    ('text keeps every character', 'length(' ~ text(awkward) ~ ')', awkward | length),
    ('text keeps a quote', 'ascii(' ~ text("'") ~ ')', 39),
    ('text keeps a backslash', 'ascii(' ~ text('\\') ~ ')', 92),
    ('matches anywhere', matches('word', 'b{1,2}'), 'true'),
    ('matches with anchors', matches('word', '^b$'), 'false'),
    ('matches of NULL', matches('no_text', 'b'), 'null'),
    ('replace_matches', replace_matches("'a -b.2'", '[^[:alnum:]]+', '_'), "'a_b_2'"),
    ('today', days_between(today(), typed(right_now(), 'date')) ~ ' between -1 and 1', 'true'),
    ('year_of', year_of('day'), 2023),
    ('days_between', days_between('day', 'leap_day'), 394),
    ('days_between of NULL', days_between('day', null_of('date')), 'null'),
    ('add_months to a short month', typed(add_months('day', 1), 'text'), "'2023-02-28'"),
    ('add_months from a last day', typed(add_months('leap_day', -2), 'text'), "'2023-12-29'"),
    ('element_of', element_of(steps, 4), 5),
    ('element_of beyond the end', element_of(steps, 5), 'null'),
    ('comma_list', element_of(comma_list("'a,b c'"), 2), "'b c'"),
    ('comma_list of NULL', comma_list('no_text') ~ ' is null', 'true'),
    ('is_element', is_element('word', comma_list("'x,abc'")), 'true'),
    ('is_element others', is_element('word', comma_list("'x,ab'")), 'false'),
    ('is_element of NULL', is_element('no_text', comma_list("'x'")), 'null'),
    ('have_overlap', have_overlap(comma_list("'a,b'"), comma_list("'b,c'")), 'true'),
    ('have_overlap of none', have_overlap(comma_list("'a,b'"), comma_list("'c'")), 'false'),
    ('count_up_to counts equals', count_up_to(typed(2, 'double'), steps), 3),
    ('count_up_to below all', count_up_to('tenth', steps), 0),
    ('count_up_to of NULL', count_up_to('no_number', steps), 'null'),
    ('json_object', json_text(json_object(["'k', " ~ text(awkward)]), 'k'), text(awkward)),
    ('json_object of NULL', json_text(json_object(["'k', no_text"]), 'k'), 'null'),
    ('json_member', json_text(json_member('document', 'o'), ['years', 0]), "'2019'"),
    ('json_member that is absent', json_member('document', ['o', 'x']) ~ ' is null', 'true'),
    ('json_text', json_text('document', 'q'), text("it's")),
    ('json_text of null', json_text('document', 'z'), 'null'),
    ('json_text_by', json_text_by('document', "lower('T')"), "'2'"),
    ('json_text_by no key', json_text_by('document', 'no_text'), 'null'),
    ('json_words', json_words('document', ['o', 'w']), "'a,b c'"),
    ('json_words of no array', json_words('document', 'q'), 'null'),
    ('json_double', json_double('document', 'n'), 1.5),
    ('json_double of a text', json_double('document', 't'), 'null'),
    ('json_sum', json_sum('amounts', '^802[0-9]$'), 2.25),
    ('json_sum of no key', json_sum('amounts', '^7'), 'null'),
    ('concat_ws skips NULL', "concat_ws(',', no_text, 'a', no_text, 'b')", "'a,b'"),
    ('concat_ws of only NULL', "concat_ws(',', no_text)", "''"),
    ('greatest skips NULL', 'greatest(no_number, 2)', 2),
    ('least skips NULL', 'least(2, no_number)', 2),
    ('a boolean casts to 1', dummy('tenth > 0'), 1),
    ('a date less days is a date', typed('day - 31', 'text'), "'2022-12-31'"),
] %}

{# These aggregate the rows of `numbers`, in which x is 4, 1, NULL, 3 and 2. #}
{% set of_many_rows = [
    ('stable_sum', stable_sum('case when x < 3 then x / 10 end'), typed(0.3, 'double')),
    ('stable_sum holds 1e24', stable_sum('x * 2.5e23') ~ ' between 2.49e24 and 2.51e24', 'true'),
    ('stable_sum of no value', stable_sum('nullif(x, x)'), 'null'),
    ('distinct_texts', distinct_texts('word'), "'a,b'"),
    ('distinct_texts of no value', distinct_texts('nullif(word, word)'), 'null'),
    ('sorted_array', element_of(sorted_array('x'), 1), 1),
    ('sorted_array skips NULL', element_of(sorted_array('x'), 4), 4),
    ('sorted_array of no value', '(' ~ sorted_array('nullif(x, x)') ~ ') is null', 'true'),
    ('percentiles', element_of(percentiles('x', [0.25, 0.5]), 1), 1.75),
    ('discrete_percentile', discrete_percentile('x', 0.5), 2),
    ('discrete_percentile descending', discrete_percentile('x', 0.5, descending=true), 3),
    ('discrete_percentile where', discrete_percentile('x', 0.5, where='x > 1'), 3),
    ('discrete_percentile of no value', discrete_percentile('x', 0.5, where='x > 9'), 'null'),
    ('quantiles below a step', element_of(quantiles('x'), 50), 1),
    ('quantiles above a step', element_of(quantiles('x'), 51), 2),
    ('quantiles of no value', '(' ~ quantiles('nullif(x, x)') ~ ') is null', 'true'),
] %}

{# These aggregate the rows of `unpivoted`. #}
{% set of_joins = [
    ('integers and unpivot_rows keep every row', 'count(*)', 3),
    ('unpivot_rows', "max(case when word = 'b' then amount end)", 0.0625),
    ('unpivot_rows keeps NULL', 'count(amount)', 2),
    ('json_of_pairs', json_double(by_word, ['b', 'n']), 2),
] %}

{# These aggregate the rows of `members`, of `elements`, of `firsts` and of `places`. #}
{% set of_members = [('json_rows', "sum(case when key like '802%' then amount end)", 2.25)] %}
{% set of_elements = [('json_elements', 'sum(amount)', 1.25)] %}
{% set of_firsts = [('first_rows', 'sum(x)', 6)] %}
{% set of_places = [('rows_of', "max(case when term = 'c' then contribution end)", 2)] %}

-- noqa: disable=LT02, ST03
with one_row as (
    select * from {% call computed_once() %}
        select
            {{ typed(0.1, 'double') }} as tenth,
            {{ typed('123456789012.34', 'double') }} as large,
            {{ typed('1e-9', 'double') }} as speck,
            {{ null_of('double') }} as no_number,
            {{ typed("'abc'", 'text') }} as word,
            {{ null_of('text') }} as no_text,
            {{ typed("'2023-01-31'", 'date') }} as day,
            {{ typed("'2024-02-29'", 'date') }} as leap_day,
            {{ typed(text(document), 'json') }} as document,
            {{ typed(text(amounts), 'json') }} as amounts
    {% endcall %} as given
),

numbers as (
    select
        {{ typed('x', 'double') }} as x,
        word
    from (values (4, 'b'), (1, 'a'), (null, null), (3, 'b'), (2, 'a')) as given (x, word)
),

unpivoted as (
    select
        sides.word,
        sides.amount,
        counted.n
    from one_row
    {{ unpivot_rows('sides', ['word', 'place', 'amount'], [
        ["'a'", 1, 'tenth'], ["'b'", 2, 0.0625], ["'c'", 3, 'no_number'],
    ]) }}
    inner join ({{ integers(1, 3) }}) as counted on sides.place = counted.n
),

members as (
    select
        pairs.key,
        {{ typed('pairs.value', 'double') }} as amount
    from one_row
    {{ json_rows('pairs', 'amounts') }}
),

elements as (
    select {{ typed(json_text('item.value', 'amount'), 'double') }} as amount
    from one_row
    {{ json_elements('item', typed(text('[{"amount": 1.5}, {}, {"amount": -0.25}]'), 'json')) }}
),

firsts as (
    {{ first_rows('numbers', of_each='word', order_by='x desc') }}
),

places as (
    select
        term,
        contribution
    from one_row {{ rows_of(comma_list("'a,b,c,d'"), steps) }}
),

checked as (
    {% for relation, checks in [
        ('one_row', of_one_row), ('numbers', of_many_rows), ('unpivoted', of_joins),
        ('members', of_members), ('elements', of_elements), ('firsts', of_firsts), ('places', of_places),
    ] %}
        select
            ''
            {% for name, expression, expected in checks -%}
                || case
                    when ({{ expression }}) {{ 'is' if expected == 'null' else '=' }} {{ expected }} then ''
                    else '{{ name }}; '
                end
            {% endfor -%}
            as failed
        from {{ relation }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select failed from checked
where failed <> ''
